export interface Span<T> {
  readonly start: number;
  readonly end: number;
  readonly value: T;
}

/** Gives every number from 0 up to an end a value. Neighbours of equal value form one span. */
export class RangeMap<T> {
  private readonly spans: Span<T>[];

  constructor(
    readonly end: number,
    initial: T,
    private readonly equal: (a: T, b: T) => boolean = Object.is,
  ) {
    this.spans = [{ start: 0, end, value: initial }];
  }

  get spanCount(): number {
    return this.spans.length;
  }

  /** The whole span around a position, which must be below the end. */
  at(position: number): Span<T> {
    return this.span(this.indexOf(position));
  }

  /** The spans that overlap a range, cut to it. */
  within(start: number, size: number): Span<T>[] {
    const end = Math.min(start + size, this.end);
    const found: Span<T>[] = [];
    for (let index = this.indexOf(start), at = start; at < end; index++) {
      const span = this.span(index);
      found.push({ start: at, end: (at = Math.min(span.end, end)), value: span.value });
    }
    return found;
  }

  update(start: number, size: number, change: (value: T) => T): void {
    const end = start + size;
    // One more span on each side, to merge with.
    const first = Math.max(this.indexOf(start) - 1, 0);
    const last = Math.min(this.indexOf(end - 1) + 1, this.spans.length - 1);
    const [from, to] = [this.span(first).start, this.span(last).end];
    const pieces = [
      ...this.within(from, start - from),
      ...this.within(start, size).map((span) => ({ ...span, value: change(span.value) })),
      ...this.within(end, to - end),
    ];
    const merged: Span<T>[] = [];
    for (const piece of pieces) {
      const previous = merged.at(-1);
      if (previous && this.equal(previous.value, piece.value))
        merged[merged.length - 1] = { ...previous, end: piece.end };
      else merged.push(piece);
    }
    this.spans.splice(first, last - first + 1, ...merged);
  }

  private span(index: number): Span<T> {
    return this.spans[index] as Span<T>;
  }

  private indexOf(position: number): number {
    let [low, high] = [0, this.spans.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.span(middle).end <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
