import { fstatSync, ftruncateSync } from 'node:fs';
import { writeWholeAt } from '#mesh/whole-file';
import type { HostFile } from './host-file';
import { onHost } from './host-errors';
import type { Volume } from './volume';

/** A file of a volume, whose changes count against its space and move its time stamps. */
export class OpenFile {
  private readonly inode: number;

  constructor(
    private readonly volume: Volume,
    private readonly file: HostFile,
    private readonly unlock: () => void,
  ) {
    this.inode = fstatSync(file.descriptor).ino;
  }

  get size(): number {
    return this.onHost(() => this.file.size);
  }

  read(offset: number, size: number): Uint8Array {
    return this.onHost(() => this.file.read(offset, size));
  }

  write(offset: number, data: Uint8Array): void {
    const { descriptor } = this.file;
    const { size } = this;
    this.change(size, Math.max(size, offset + data.length), () => {
      try {
        writeWholeAt(descriptor, data, offset);
      } catch (thrown) {
        // The console finds room before it writes, so a write that fails does not lengthen the file.
        ftruncateSync(descriptor, size);
        throw thrown;
      }
    });
  }

  setSize(size: number): void {
    const from = this.size;
    this.change(from, size, () => {
      // fopen truncates every new file, and ext4 writes a truncated file to disk as soon as it is closed.
      if (size !== from) ftruncateSync(this.file.descriptor, size);
    });
  }

  close(): void {
    this.unlock();
    this.file.close();
  }

  private change(from: number, to: number, work: () => void): void {
    this.onHost(() => this.volume.space.resize(from, to, work));
    this.volume.timeStamps?.modified(this.inode);
  }

  private onHost<T>(work: () => T): T {
    return onHost(this.volume.format.fullResult, work);
  }
}
