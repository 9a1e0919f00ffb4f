// NVIDIA's tiling. A GOB is 64 bytes by 8 rows, stored as 32 runs of 16 bytes. A block is a stack of GOBs, first
// downwards and then in depth. Blocks follow each other left to right, top to bottom, and front to back.
import { alignUp } from '#horizon/binary/codec';

export const GOB_WIDTH = 64;
export const GOB_HEIGHT = 8;
export const GOB_SIZE = GOB_WIDTH * GOB_HEIGHT;
const RUN = 16;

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

function wordsOf(bytes: Uint8Array): Int32Array {
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2);
}

function copyBox(tiled: Uint8Array, tiling: Tiling, box: Box, linear: Uint8Array, pitch: number, isIn: boolean): void {
  // Whole runs go as words, where both sides are aligned for that; the rest of a row goes byte by byte.
  const isAligned = box.x % RUN === 0 && (tiled.byteOffset | linear.byteOffset | pitch) % 4 === 0;
  const runCount = isAligned ? Math.floor(box.width / RUN) : 0;
  const runs = Int32Array.from({ length: runCount }, (_, run) => columnOffset(tiling, box.x + run * RUN) / 4);
  const words = isAligned ? { tiled: wordsOf(tiled), linear: wordsOf(linear) } : undefined;
  for (let z = 0, linearRow = 0; z < box.depth; z++) {
    for (let y = 0; y < box.height; y++, linearRow += pitch) {
      const tiledRow = rowOffset(tiling, box.y + y, box.z + z);
      if (words && isIn) scatterRuns(words.linear, linearRow >>> 2, words.tiled, tiledRow >>> 2, runs);
      else if (words) gatherRuns(words.tiled, tiledRow >>> 2, words.linear, linearRow >>> 2, runs);
      for (let x = runCount * RUN; x < box.width; x++) {
        const at = tiledRow + columnOffset(tiling, box.x + x);
        if (isIn) tiled[at] = linear[linearRow + x] ?? 0;
        else linear[linearRow + x] = tiled[at] ?? 0;
      }
    }
  }
}

function gatherRuns(tiled: Int32Array, row: number, linear: Int32Array, to: number, runs: Int32Array): void {
  for (let run = 0; run < runs.length; run++, to += 4) {
    const from = row + (runs[run] ?? 0);
    linear[to] = tiled[from] ?? 0;
    linear[to + 1] = tiled[from + 1] ?? 0;
    linear[to + 2] = tiled[from + 2] ?? 0;
    linear[to + 3] = tiled[from + 3] ?? 0;
  }
}

function scatterRuns(linear: Int32Array, from: number, tiled: Int32Array, row: number, runs: Int32Array): void {
  for (let run = 0; run < runs.length; run++, from += 4) {
    const to = row + (runs[run] ?? 0);
    tiled[to] = linear[from] ?? 0;
    tiled[to + 1] = linear[from + 1] ?? 0;
    tiled[to + 2] = linear[from + 2] ?? 0;
    tiled[to + 3] = linear[from + 3] ?? 0;
  }
}

/** The hardware halves a block for as long as the image still fits into one. */
export function fitted(tiling: Tiling): Tiling {
  let { blockHeightLog2, blockDepthLog2 } = tiling;
  while (blockHeightLog2 > 0 && tiling.height <= GOB_HEIGHT << (blockHeightLog2 - 1)) blockHeightLog2--;
  while (blockDepthLog2 > 0 && tiling.depth <= 1 << (blockDepthLog2 - 1)) blockDepthLog2--;
  return { ...tiling, blockHeightLog2, blockDepthLog2 };
}
