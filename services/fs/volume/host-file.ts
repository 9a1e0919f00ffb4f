import { closeSync, constants, copyFileSync, fstatSync, openSync, readSync, renameSync, rmSync } from 'node:fs';

/** An open file of the host. */
export class HostFile {
  readonly descriptor: number;

  constructor(hostPath: string, flags: number) {
    this.descriptor = openSync(hostPath, flags);
  }

  get size(): number {
    return fstatSync(this.descriptor).size;
  }

  /** Shorter than `size` only where the file ends. */
  read(offset: number, size: number): Uint8Array {
    const data = Buffer.allocUnsafe(size);
    let done = 0;
    while (done < size) {
      const count = readSync(this.descriptor, data, done, size - done, offset + done);
      if (count === 0) break;
      done += count;
    }
    return data.subarray(0, done);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Gives a file that has other hard links data of its own, so that writing to it changes nothing elsewhere. */
export function unshare(hostPath: string, folder: string): void {
  // No guest can see or take a name with a colon.
  const copy = `${folder}/:copy-${process.pid}`;
  try {
    copyFileSync(hostPath, copy, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
    renameSync(copy, hostPath);
  } finally {
    rmSync(copy, { force: true });
  }
}
