import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';

/** Small enough to stay in the processor's cache between the reading and the parsing. */
const WINDOW_SIZE = 512 << 10;

const openFiles = new FinalizationRegistry(closeSync);

/**
 * A file that only grows, and that may not exist yet. It is read in pieces, since faulting in the memory for a whole
 * trace takes longer than parsing it. It stays open, so it outlasts the next run in its folder.
 */
export class TraceFile {
  private descriptor: number | undefined;
  private store = Buffer.allocUnsafeSlow(WINDOW_SIZE);

  constructor(private readonly path: string) {}

  measure(): number {
    if (this.descriptor === undefined && existsSync(this.path)) {
      openFiles.register(this, (this.descriptor = openSync(this.path, 'r')));
    }
    return this.descriptor === undefined ? 0 : fstatSync(this.descriptor).size;
  }

  /** Fewer bytes where the file ends. */
  read(offset: number, size: number): Buffer {
    return this.readInto(Buffer.allocUnsafe(size), offset);
  }

  /** A good many bytes, in memory that the next window takes over. */
  window(offset: number, leastSize: number): Buffer {
    if (leastSize > this.store.length) this.store = Buffer.allocUnsafeSlow(leastSize);
    return this.readInto(this.store, offset);
  }

  private readInto(target: Buffer, offset: number): Buffer {
    const size = this.descriptor === undefined ? 0 : readSync(this.descriptor, target, 0, target.length, offset);
    return target.subarray(0, size);
  }
}
