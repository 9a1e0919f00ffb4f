// NVIDIA's tiling. A GOB is 64 bytes by 8 rows, stored as 32 runs of 16 bytes. A block is a stack of GOBs, first
// downwards and then in depth. Blocks follow each other left to right, top to bottom, and front to back.
import { alignUp } from '#horizon/binary/codec';
import { copyRows } from './addon';

export const GOB_WIDTH = 64;
export const GOB_HEIGHT = 8;
export const GOB_SIZE = GOB_WIDTH * GOB_HEIGHT;
/** What the console reads where an image reaches past the end of its memory. */
export const ABSENT_BYTE = 0xff;

export interface Tiling {
  /** In bytes. */
  width: number;
  height: number;
  depth: number;
  blockHeightLog2: number;
  blockDepthLog2: number;
}

/** Its x and width are in bytes. */
export interface Box {
  x: number;
  y: number;
  z: number;
  width: number;
  height: number;
  depth: number;
}

export function tiledSize({ width, height, depth, blockHeightLog2, blockDepthLog2 }: Tiling): number {
  return (
    alignUp(width, GOB_WIDTH) * alignUp(height, GOB_HEIGHT << blockHeightLog2) * alignUp(depth, 1 << blockDepthLog2)
  );
}

export function wholeOf({ width, height, depth }: Tiling): Box {
  return { x: 0, y: 0, z: 0, width, height, depth };
}

/** The offset of a byte is that of its row plus that of its column. */
export function rowOffset(tiling: Tiling, y: number, z: number): number {
  const { blockHeightLog2, blockDepthLog2 } = tiling;
  const blockRowSize = Math.ceil(tiling.width / GOB_WIDTH) * (GOB_SIZE << (blockHeightLog2 + blockDepthLog2));
  const blockRows = Math.ceil(tiling.height / (GOB_HEIGHT << blockHeightLog2));
  const blockRow = (z >> blockDepthLog2) * blockRows + (y >> (3 + blockHeightLog2));
  const gob = ((z & ((1 << blockDepthLog2) - 1)) << blockHeightLog2) + ((y >> 3) & ((1 << blockHeightLog2) - 1));
  return blockRow * blockRowSize + gob * GOB_SIZE + ((y & 6) << 5) + ((y & 1) << 4);
}

export function columnOffset({ blockHeightLog2, blockDepthLog2 }: Tiling, x: number): number {
  return (x >> 6) * (GOB_SIZE << (blockHeightLog2 + blockDepthLog2)) + ((x & 32) << 3) + ((x & 16) << 1) + (x & 15);
}

/** Copies a box out into rows that are `pitch` bytes apart. */
export function untile(tiled: Uint8Array, tiling: Tiling, box: Box, linear: Uint8Array, pitch = box.width): void {
  copyBox(tiled, tiling, box, linear, pitch, false);
}

export function tile(tiled: Uint8Array, tiling: Tiling, box: Box, linear: Uint8Array, pitch = box.width): void {
  copyBox(tiled, tiling, box, linear, pitch, true);
}

const rowOffsets = new Float64Array(1024);

function copyBox(tiled: Uint8Array, tiling: Tiling, box: Box, linear: Uint8Array, pitch: number, isIn: boolean): void {
  const blockSize = columnOffset(tiling, GOB_WIDTH);
  const rowCount = box.height * box.depth;
  for (let first = 0; first < rowCount; first += rowOffsets.length) {
    const offsets = rowOffsets.subarray(0, rowCount - first);
    for (let at = 0, row = first; at < offsets.length; at++, row++) {
      offsets[at] = rowOffset(tiling, box.y + (row % box.height), box.z + Math.floor(row / box.height));
    }
    copyRows(tiled, offsets, blockSize, box.x, box.width, linear.subarray(first * pitch), pitch, isIn);
  }
}

/** The hardware halves a block for as long as the image still fits into one. */
export function fitted(tiling: Tiling): Tiling {
  let { blockHeightLog2, blockDepthLog2 } = tiling;
  while (blockHeightLog2 > 0 && tiling.height <= GOB_HEIGHT << (blockHeightLog2 - 1)) blockHeightLog2--;
  while (blockDepthLog2 > 0 && tiling.depth <= 1 << (blockDepthLog2 - 1)) blockDepthLog2--;
  return { ...tiling, blockHeightLog2, blockDepthLog2 };
}
