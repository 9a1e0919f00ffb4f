const SLAB_SIZE = 0x4000;
const NO_BYTES: Uint8Array = new Uint8Array();

/** First in, first out. Bytes that have been pushed or handed out must not be changed: they may be shared. */
export class ByteQueue {
  size = 0;
  private readonly chunks: Uint8Array[] = [];
  /** The unused end of the slab that small pushes are gathered in. */
  private room = NO_BYTES;

  push(data: Uint8Array): void {
    this.size += data.length;
    if (data.length > SLAB_SIZE / 4) {
      // A view would keep all of its buffer alive, which `size` would not show.
      this.chunks.push(2 * data.length >= data.buffer.byteLength ? data : new Uint8Array(data));
    } else if (data.length > 0) {
      this.gather(data);
    }
  }

  peek(count: number): Uint8Array {
    const wanted = Math.min(count, this.size);
    const [first = NO_BYTES] = this.chunks;
    return wanted <= first.length ? first.subarray(0, wanted) : Buffer.concat(this.chunks, wanted);
  }

  take(count: number): Uint8Array {
    const data = this.peek(count);
    this.skip(data.length);
    return data;
  }

  skip(count: number): void {
    let left = Math.min(count, this.size);
    this.size -= left;
    for (let [first] = this.chunks; first && left > 0; [first] = this.chunks) {
      if (first.length > left) this.chunks[0] = first.subarray(left);
      else this.chunks.shift();
      left -= first.length;
    }
  }

  private gather(data: Uint8Array): void {
    if (this.room.length < data.length) this.room = new Uint8Array(SLAB_SIZE);
    const { buffer, byteOffset } = this.room;
    const last = this.chunks.at(-1);
    const joined =
      last?.buffer === buffer && last.byteOffset + last.length === byteOffset ? this.chunks.pop() : undefined;
    const start = joined?.byteOffset ?? byteOffset;
    this.room.set(data);
    this.room = this.room.subarray(data.length);
    this.chunks.push(new Uint8Array(buffer, start, byteOffset + data.length - start));
  }
}
