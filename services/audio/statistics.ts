import { SAMPLE_RATE } from './samples';

/** What went wrong with a run's sound, for result.json. */
export class Statistics {
  underruns = 0;
  /** Renderer buffers that were refused, because they lie outside every pool or their offsets outside themselves. */
  rejectedBuffers = 0;
  private missedSamples = 0;

  get underrunMs(): number {
    return Math.round((this.missedSamples / SAMPLE_RATE) * 1e6) / 1e3;
  }

  /** A stream ran dry for this many samples, and then went on. */
  countUnderrun(samples: number): void {
    this.underruns++;
    this.missedSamples += samples;
  }
}
