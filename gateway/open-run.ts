import { closeSync, existsSync, openSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { MILLISECOND } from '#horizon/time';
import { THUMBNAIL_FOLDER } from '#mesh/run-files';
import type { Inspection } from '#proto/watch';
import { readResult, type RunResult } from '../runner/index';
import type { Run } from './schemas';
import { Selector } from './trace/filter';
import { trafficOf } from './trace/summaries';
import { TraceIndex } from './trace/trace-index';

/** The files of a run folder that the API serves. */
export const FILE_TYPES = {
  'result.json': 'application/json',
  'guest.log': 'text/plain; charset=utf-8',
  'crash.txt': 'text/plain; charset=utf-8',
  'frame.png': 'image/png',
  'audio.wav': 'audio/wav',
  'trace.bin': 'application/octet-stream',
  'recording.bin': 'application/octet-stream',
};

/** Between two turns of indexing, the gateway answers what needs no trace, such as the requests for the page. */
const INDEXING_TURN_MS = 10;

/** The run that the gateway shows: its folder, and what the kernel says of it while it is live. */
export class OpenRun {
  readonly trace: TraceIndex;
  readonly selector: Selector;
  /** Their guest times, in order. */
  readonly thumbnails: number[];
  isLive = false;
  /** Whether all that its folder held at first has been read. */
  isOpen = false;
  inspection: Inspection | undefined;
  result: RunResult | undefined;
  private readonly descriptors = new Map<string, number>();

  constructor(
    readonly key: string,
    readonly folder: string,
    private readonly program = path.basename(folder),
  ) {
    this.trace = new TraceIndex(folder);
    this.selector = new Selector(this.trace);
    const names = this.has(THUMBNAIL_FOLDER) ? readdirSync(this.fileOf(THUMBNAIL_FOLDER)) : [];
    this.thumbnails = names.filter((name) => /^\d+\.png$/.test(name)).map((name) => parseInt(name));
    this.thumbnails.sort((a, b) => a - b);
  }

  get endNs(): number {
    const reported = this.result
      ? Math.round(this.result.guestTimeMs * MILLISECOND)
      : this.inspection?.progress?.timeNs;
    return Math.max(this.trace.endNs, reported ?? 0);
  }

  /** Whether the run goes as fast as the host lets it, so that all other work there slows it. */
  get isAtFullSpeed(): boolean {
    return this.isLive && this.inspection?.isRealTime === false && !this.inspection.isPaused;
  }

  get files(): string[] {
    return Object.keys(FILE_TYPES).filter((name) => this.has(name));
  }

  fileOf(name: string): string {
    const descriptor = this.descriptors.get(name);
    return descriptor === undefined ? path.join(this.folder, name) : `/proc/self/fd/${descriptor}`;
  }

  /** After this the folder may be deleted, and its files are still served until they are released. */
  holdFiles(): void {
    for (const name of this.files) this.descriptors.set(name, openSync(this.fileOf(name), 'r'));
  }

  releaseFiles(): void {
    this.descriptors.forEach((descriptor) => closeSync(descriptor));
    this.descriptors.clear();
  }

  has(name: string): boolean {
    return existsSync(this.fileOf(name));
  }

  /** The folder of a run that has ended is read no more, since the next run may be replacing it. */
  async catchUp(isLive: boolean): Promise<void> {
    if (this.result) return;
    for (let turnMs = performance.now(); this.trace.advance();) {
      if (performance.now() - turnMs < INDEXING_TURN_MS) continue;
      await setImmediate();
      turnMs = performance.now();
    }
    // Another caller may have seen its end meanwhile.
    this.result ??= isLive ? undefined : readResult(this.folder);
    this.isLive = isLive && !this.result;
    this.isOpen = true;
  }

  describe(): Run {
    const { key, folder, program, isLive, trace, result } = this;
    const live = isLive ? this.inspection : undefined;
    const warnings = result?.warnings ?? [];
    return {
      ...{ key, folder, program, isLive },
      isPaused: live?.isPaused ?? false,
      isRealTime: live?.isRealTime ?? false,
      timeNs: this.endNs,
      frames: result?.frames ?? live?.progress?.frames ?? trace.frameTimesNs.length,
      calls: trace.length,
      lines: trace.outputTimesNs.length,
      traceSize: trace.size,
      files: this.files,
      hasSound: this.has('audio.wav'),
      ending: result && { outcome: result.outcome, cause: result.cause, detail: result.detail, digest: result.digest },
      warnings: [
        ...warnings,
        ...(trace.gap && !warnings.some((warning) => warning.startsWith('the trace')) ? [trace.gap] : []),
        ...(!isLive && trace.isTorn ? ['the trace was cut short while it was being written'] : []),
      ],
      services: [...new Set(trace.kinds.flatMap(({ sysmodule, port }) => [sysmodule, port]))].filter(Boolean).sort(),
      callers: trace.callers,
      traffic: trafficOf(trace),
      threads: (live ?? result)?.threads ?? [],
      handles: live?.handles ?? [],
      leaks: result?.leaks ?? [],
      faults: live?.faults ?? result?.faults.map((tally) => ({ ...tally, isRemoved: false })) ?? [],
      unimplemented: (live ?? result)?.unimplemented ?? [],
    };
  }
}
