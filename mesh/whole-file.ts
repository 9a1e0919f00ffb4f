import { renameSync, rmSync, writeFileSync, writeSync } from 'node:fs';

/** Nobody sees half of the file: not while it is written, and not after a kill or on a full disk. */
export function writeWholeFile(file: string, data: Uint8Array | string): void {
  const part = `${file}.part`;
  try {
    writeFileSync(part, data);
    renameSync(part, file);
  } catch (error) {
    rmSync(part, { force: true });
    throw error;
  }
}

/** A write that fills the disk is only short; it is the next that fails. */
export function writeWholeAt(descriptor: number, data: Uint8Array, offset: number): void {
  for (let done = 0; done < data.length;) done += writeSync(descriptor, data, done, data.length - done, offset + done);
}
