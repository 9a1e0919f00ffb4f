import { FIXED_POINT_ONE } from '#horizon/sysmodules/audio/effects';

/** The DSP works in 32 bits, so an unstable filter saturates. */
const LIMIT = 2 ** 31;

export interface BiquadCoefficients {
  numerator: number[];
  denominator: number[];
}

/** One channel of a filter, in transposed direct form II. */
export class Biquad {
  private first = 0;
  private second = 0;

  process({ numerator, denominator }: BiquadCoefficients, input: Float32Array, out: Float32Array, count: number): void {
    const [b0 = 0, b1 = 0, b2 = 0] = numerator.map((value) => value / FIXED_POINT_ONE);
    const [a1 = 0, a2 = 0] = denominator.map((value) => value / FIXED_POINT_ONE);
    let { first, second } = this;
    for (let index = 0; index < count; index++) {
      const sample = input[index] ?? 0;
      const filtered = Math.max(-LIMIT, Math.min(LIMIT, sample * b0 + first));
      first = sample * b1 + filtered * a1 + second;
      second = sample * b2 + filtered * a2;
      out[index] = filtered;
    }
    this.first = first;
    this.second = second;
  }
}
