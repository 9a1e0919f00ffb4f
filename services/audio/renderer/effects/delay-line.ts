export class DelayLine {
  private readonly samples: Float32Array;
  private position = 0;

  /** In samples; at least one. */
  constructor(length: number) {
    this.samples = new Float32Array(Math.max(1, Math.round(length)));
  }

  get length(): number {
    return this.samples.length;
  }

  /** What was pushed `length` samples ago. */
  get oldest(): number {
    return this.samples[this.position] ?? 0;
  }

  /** What was pushed `age` samples before the newest; `age` is less than the length. */
  tap(age: number): number {
    const index = this.position - 1 - age;
    return this.samples[index < 0 ? index + this.samples.length : index] ?? 0;
  }

  push(sample: number): void {
    this.samples[this.position] = sample;
    if (++this.position === this.samples.length) this.position = 0;
  }
}
