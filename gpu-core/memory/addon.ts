import { loadAddon } from '#mesh/installation';

interface MemoryAddon {
  /** @param ranges offset and size in turn, in whole pages */
  map(fd: number, ranges: Float64Array): ArrayBuffer;
  unmap(buffer: ArrayBuffer): void;
  hash(bytes: Uint8Array): number;
  /**
   * Moves some bytes of some rows of a block-linear image out to `linear`, or in from there.
   * @param rowOffsets where each row starts in `tiled`
   */
  copyRows(
    tiled: Uint8Array,
    rowOffsets: Float64Array,
    blockSize: number,
    x: number,
    width: number,
    linear: Uint8Array,
    pitch: number,
    isIn: boolean,
  ): void;
}

export const { map, unmap, hash, copyRows } = loadAddon('gpu-memory') as MemoryAddon;
