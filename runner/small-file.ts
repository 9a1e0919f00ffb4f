import { closeSync, openSync, readSync } from 'node:fs';

const MAX_FILE_SIZE = 16 << 20;
const CHUNK_SIZE = 64 << 10;

/** For a file that is read whole. It may be a pipe or a device, whose size is not known beforehand. */
export function readSmallFile(file: string): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const chunks: Buffer[] = [];
    const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
    for (let total = 0; total <= MAX_FILE_SIZE;) {
      const size = readSync(descriptor, chunk);
      if (size === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, size)));
      total += size;
    }
    throw new Error('it is larger than 16 MiB');
  } finally {
    closeSync(descriptor);
  }
}
