// Rectangles of bytes in GPU memory, as the copy, 2D and upload engines move them.
import { engineError } from '../fault';
import type { AddressSpace } from './address-space';
import { fitted, tile, tiledSize, untile, type Tiling } from './block-linear';

const MAX_TRANSFER_SIZE = 1 << 29;

/** `pitch` may be negative, which flips the rows. `x` is in bytes. */
export type Region = { address: number } & ({ pitch: number } | { tiling: Tiling; x: number; y: number; z: number });

export interface Extent {
  /** In bytes. */
  width: number;
  height: number;
}

/** From an engine's block-size register. */
export function tilingOf(blockSize: number, width: number, height: number, depth: number): Tiling {
  return fitted({
    width,
    height,
    depth: Math.max(depth, 1),
    blockHeightLog2: (blockSize >>> 4) & 7,
    blockDepthLog2: (blockSize >>> 8) & 7,
  });
}

export function allocateRows({ width, height }: Extent): Uint8Array {
  if (Math.max(width, height, width * height) > MAX_TRANSFER_SIZE) {
    throw engineError(`a transfer of ${height} rows of ${width} bytes is too large`);
  }
  return new Uint8Array(width * height);
}

/** Gives the rows without gaps. */
export function readRegion(space: AddressSpace, region: Region, extent: Extent): Uint8Array {
  const rows = allocateRows(extent);
  move(space, region, extent, rows, 'read');
  return rows;
}

export function writeRegion(space: AddressSpace, region: Region, extent: Extent, rows: Uint8Array): void {
  move(space, region, extent, rows, 'write');
}

function move(space: AddressSpace, region: Region, extent: Extent, rows: Uint8Array, access: 'read' | 'write'): void {
  const { width, height } = extent;
  const purpose = access === 'read' ? "a transfer's source" : "a transfer's destination";
  if (width === 0 || height === 0) return;
  if ('tiling' in region) {
    const memory = space.surface(region.address, tiledSize(region.tiling), purpose)[access]();
    (access === 'read' ? untile : tile)(memory, region.tiling, { ...region, ...extent, depth: 1 }, rows);
    return;
  }
  const reach = region.pitch * (height - 1);
  const lowest = Math.min(reach, 0);
  const memory = space.exactly(region.address + lowest, Math.abs(reach) + width, purpose)[access]();
  for (let row = 0, at = -lowest; row < height; row++, at += region.pitch) {
    if (access === 'read') rows.set(memory.subarray(at, at + width), row * width);
    else memory.set(rows.subarray(row * width, (row + 1) * width), at);
  }
}
