import { renameSync, rmSync, writeFileSync } from 'node:fs';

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
