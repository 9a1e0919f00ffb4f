import { SeededRandom } from '#horizon/random';
import { floats } from '../rig';

export class Dice extends SeededRandom {
  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  /** Up to this many. */
  some<T>(most: number, make: () => T): T[] {
    return Array.from({ length: this.below(most + 1) }, make);
  }

  bits(): number {
    return this.below(2 ** 32);
  }

  /** Any word, and mostly one that means something: a flag, an enum, an edge or a float. */
  word(): number {
    const edge = 2 ** this.below(33) + this.below(3) - 1;
    const [float] = floats(this.pick([0.5, 1, -1, 2, 100, -1e4, 1e30, 1e-40, Infinity, -Infinity, NaN]));
    return this.pick([0, 1, 1, this.below(16), this.below(0x400), edge, -edge, float!, this.bits()]) >>> 0;
  }

  /** A length that takes little time, or now and then one that passes every limit. */
  size(most = 40): number {
    return this.oneIn(25) ? this.pick([0, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1]) : 1 + this.below(this.pick([4, most]));
  }

  /** Flips a bit in about so many of the words. */
  damaged(words: number[], count = 1): number[] {
    return words.map((word) => (this.below(words.length) < count ? (word ^ (1 << this.below(32))) >>> 0 : word));
  }
}
