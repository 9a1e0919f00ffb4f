const MIN_SLAB_SIZE = 0x1000;
const NO_BYTES = new Uint8Array();

/** First in, first out. Stored bytes are never overwritten, so what it hands out stays valid without a copy. */
export class ByteQueue {
  private slab = NO_BYTES;
  private start = 0;
  private end = 0;

  get size(): number {
    return this.end - this.start;
  }

  push(data: Uint8Array): void {
    if (this.end + data.length > this.slab.length) {
      const kept = this.peek(this.size);
      this.slab = Buffer.allocUnsafeSlow(Math.max(MIN_SLAB_SIZE, 2 * (kept.length + data.length)));
      this.slab.set(kept);
      [this.start, this.end] = [0, kept.length];
    }
    this.slab.set(data, this.end);
    this.end += data.length;
  }

  peek(count: number): Uint8Array {
    return this.slab.subarray(this.start, this.start + Math.min(count, this.size));
  }

  take(count: number): Uint8Array {
    const data = this.peek(count);
    this.start += data.length;
    return data;
  }
}
