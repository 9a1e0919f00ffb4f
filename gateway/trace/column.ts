/** A list of numbers that grows. */
export class Column {
  length = 0;
  private values: Int32Array | Float64Array;

  constructor(private readonly Values: Int32ArrayConstructor | Float64ArrayConstructor = Int32Array) {
    this.values = new Values(1024);
  }

  at(index: number): number {
    return this.values[index] ?? 0;
  }

  set(index: number, value: number): void {
    this.values[index] = value;
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new this.Values(4 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }
}

/** The first index below `length` that is not `isBefore`, in a list where all that are come first. */
export function bisect(length: number, isBefore: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
