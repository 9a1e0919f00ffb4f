/** Phases count in these parts of a sample, in which every whole rate is a whole step at both 32 and 48 kHz. */
const ONE = 48_000 * 1024;
const PER_PHASE = 1 / ONE;

/** A block's source samples come after this many of the block before. */
export const HISTORY = 4;

/** The step that turns `sourceRate` samples into `targetRate`. */
export function stepOf(sourceRate: number, targetRate: number): number {
  return Math.round((sourceRate * ONE) / targetRate);
}

/** Catmull-Rom interpolation of one channel. It delays by three source samples, and at equal rates does nothing else. */
export class Resampler {
  private phase = 0;
  private readonly history = new Float32Array(HISTORY);

  /** The source samples that the next `count` results use up. */
  needs(step: number, count: number): number {
    return Math.floor((this.phase + step * count) / ONE);
  }

  /** `source` has room for the history, and then what `needs` asked for. */
  process(source: Float32Array, step: number, out: Float32Array, count: number): void {
    const whole = Math.floor(step / ONE);
    const part = (step % ONE) | 0;
    let { phase } = this;
    let at = 0;
    source.set(this.history);
    for (let index = 0; index < count; index++) {
      const before = source[at] ?? 0;
      const from = source[at + 1] ?? 0;
      const to = source[at + 2] ?? 0;
      const after = source[at + 3] ?? 0;
      const t = phase * PER_PHASE;
      const cubic = 3 * (from - to) + after - before;
      const square = 2 * before - 5 * from + 4 * to - after;
      out[index] = from + 0.5 * t * (to - before + t * (square + t * cubic));
      phase += part;
      const carry = Number(phase >= ONE);
      phase -= carry * ONE;
      at += whole + carry;
    }
    this.phase = phase;
    for (let index = 0; index < HISTORY; index++) this.history[index] = source[at + index] ?? 0;
  }
}
