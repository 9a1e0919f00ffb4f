import { closeSync, openSync, readSync, statSync } from 'node:fs';

/** A copy in memory of a file that only grows. */
export class GrowingFile {
  bytes = Buffer.alloc(0);
  private store = this.bytes;

  constructor(private readonly path: string) {}

  /** Whether there was more. */
  catchUp(): boolean {
    const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    const known = this.bytes.length;
    if (size <= known) return false;
    if (size > this.store.length) {
      this.store = Buffer.allocUnsafeSlow(Math.max(size, 2 * known));
      this.bytes.copy(this.store);
    }
    const file = openSync(this.path, 'r');
    try {
      this.bytes = this.store.subarray(0, known + readSync(file, this.store, known, size - known, known));
    } finally {
      closeSync(file);
    }
    return true;
  }
}
