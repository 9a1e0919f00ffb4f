import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { WAV_HEADER_SIZE } from '#horizon/formats/wav';

/** 48 kHz, stereo, 16 bits. */
const BYTES_PER_SECOND = 48_000 * 4;
/** What is older than this when it is found is not worth hearing. */
const MAX_BACKLOG = BYTES_PER_SECOND / 4;

/** Follows the audio.wav that a run is writing. */
export class SoundTap {
  private position = WAV_HEADER_SIZE;

  constructor(private readonly path: string) {}

  /** The samples that are new, if any. */
  read(): Buffer | undefined {
    const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    const start = Math.max(this.position, size - MAX_BACKLOG);
    if (size <= start) return undefined;
    const samples = Buffer.alloc(size - start);
    const file = openSync(this.path, 'r');
    try {
      readSync(file, samples, 0, samples.length, start);
    } finally {
      closeSync(file);
    }
    this.position = size;
    return samples;
  }
}
