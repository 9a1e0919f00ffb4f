// Takes pictures of a run's screen from gpu-core, and keeps small copies of some for the timeline.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import type { Bus } from '#mesh/bus';
import { THUMBNAIL_FOLDER } from '#mesh/run-files';
import { peekFrame } from '#mesh/watch-subjects';
import type { PeekedFrame } from '#proto/watch';
import type { OpenRun } from '../open-run';

type Picture = Pick<PeekedFrame, 'width' | 'height' | 'rgb'>;

const TRUE_COLOR = 2;
const CHANNELS = 3;
/** In wall time. */
const THUMBNAIL_EVERY_MS = 500;
const MAX_THUMBNAILS = 2000;

function encode({ width, height, rgb }: Picture): Buffer {
  const png = Object.assign(new PNG(), { width, height, data: Buffer.from(rgb.buffer, rgb.byteOffset, rgb.length) });
  const format = { colorType: TRUE_COLOR, inputColorType: TRUE_COLOR, inputHasAlpha: false } as const;
  return PNG.sync.write(png, { ...format, filterType: 0, deflateLevel: 1, deflateStrategy: 0 });
}

function halve({ width: fullWidth, height: fullHeight, rgb: full }: Picture): Picture {
  const [width, height] = [Math.max(1, fullWidth >> 1), Math.max(1, fullHeight >> 1)];
  const rgb = new Uint8Array(width * height * CHANNELS);
  const row = fullWidth * CHANNELS;
  const pairAt = (at: number): number => (full[at] ?? 0) + (full[at + CHANNELS] ?? 0);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, from = 2 * y * row; x < width; x++, from += 2 * CHANNELS) {
      for (let at = from; at < from + CHANNELS; at++) rgb[to++] = (pairAt(at) + pairAt(at + row)) >> 2;
    }
  }
  return { width, height, rgb };
}

export class Camera {
  private frame: PeekedFrame | undefined;
  private png: Buffer | undefined;
  private kept = { version: '', atMs: -Infinity };

  constructor(
    private readonly bus: Bus | undefined,
    readonly run: OpenRun,
  ) {}

  /** The same buffer for as long as the picture stays the same. */
  picture(): Buffer | undefined {
    const { run } = this;
    if (!run.isLive && (this.frame || !this.png) && run.has('frame.png')) {
      [this.frame, this.png] = [undefined, readFileSync(run.fileOf('frame.png'))];
    }
    return (this.png ??= this.frame && encode(this.frame));
  }

  async look(): Promise<void> {
    if (!this.run.isLive) return;
    const frame = await this.bus?.ask(peekFrame, { knownVersion: this.frame?.version ?? '' });
    if (frame?.version) [this.frame, this.png] = [frame, undefined];
    if (this.frame) this.keep(this.frame);
  }

  private keep(frame: PeekedFrame): void {
    const { thumbnails } = this.run;
    if (frame.version === this.kept.version || performance.now() - this.kept.atMs < THUMBNAIL_EVERY_MS) return;
    if (thumbnails.length >= MAX_THUMBNAILS || frame.timeNs <= (thumbnails.at(-1) ?? -1)) return;
    this.kept = { version: frame.version, atMs: performance.now() };
    const folder = this.run.fileOf(THUMBNAIL_FOLDER);
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, `${frame.timeNs}.png`), encode(halve(frame)));
    thumbnails.push(frame.timeNs);
  }
}
