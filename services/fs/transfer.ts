// What files and storages have in common.
import { FsResult } from '#horizon/results/fs';

/** The answer to OperateRange: the data is not encrypted, and there is no cache to invalidate. */
export const PLAIN_RANGE = { info: { aesCtrKeyType: 0, speedEmulationType: 0 } };

export function checkTransfer(offset: number, size: number, bufferSize: number): void {
  if (offset < 0) throw FsResult.InvalidOffset;
  if (size < 0 || size > bufferSize) throw FsResult.InvalidSize;
}
