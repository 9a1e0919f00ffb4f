// Where the levels and layers of an image lie in guest memory.
import { alignUp } from '#horizon/binary/codec';
import { fitted, GOB_SIZE, tiledSize, type Tiling } from '../memory/block-linear';
import type { SampleGrid } from '../shader';
import type { Format } from './formats';

export const SINGLE_SAMPLE: SampleGrid = { x: 1, y: 1, cells: [0] };
const PAIR: SampleGrid = { x: 2, y: 1, cells: [0, 1] };
const SQUARE: SampleGrid = { x: 2, y: 2, cells: [0, 1, 2, 3] };
const TWO_SQUARES: SampleGrid = { x: 4, y: 2, cells: [0, 1, 4, 5, 2, 3, 6, 7] };

/** By the hardware's multisample mode. Direct3D's modes, 4 and 5, store a sample where it lies in its pixel. */
const SAMPLE_GRIDS: Record<number, SampleGrid> = {
  0: SINGLE_SAMPLE,
  1: PAIR,
  2: SQUARE,
  3: TWO_SQUARES,
  4: { ...TWO_SQUARES, cells: [2, 5, 7, 1, 4, 0, 6, 3] },
  5: { ...PAIR, cells: [1, 0] },
  6: { x: 4, y: 4, cells: [] },
  8: SQUARE,
  9: SQUARE,
  10: TWO_SQUARES,
  11: TWO_SQUARES,
};

export function sampleGridOf(mode: number): SampleGrid {
  return SAMPLE_GRIDS[mode] ?? SINGLE_SAMPLE;
}

export interface ImageLayout {
  format: Format;
  /** Vulkan's image type. */
  type: number;
  /** In pixels. */
  width: number;
  height: number;
  depth: number;
  layers: number;
  levels: number;
  samples: SampleGrid;
  /** 0 if it is block-linear. */
  pitch: number;
  blockHeightLog2: number;
  blockDepthLog2: number;
  /** If absent, layers follow each other as closely as they can. */
  layerStride?: number;
}

export interface Level {
  offset: number;
  /** In pixels. */
  width: number;
  height: number;
  depth: number;
  /** In bytes, and rows of texels or blocks. */
  tiling: Tiling;
}

export interface Placement {
  levels: Level[];
  layerStride: number;
  size: number;
}

export function placementOf(layout: ImageLayout): Placement {
  const { format, samples, pitch, blockHeightLog2, blockDepthLog2 } = layout;
  let end = 0;
  const levels = Array.from({ length: layout.levels }, (_, level): Level => {
    const shrunk = (size: number): number => Math.max(size >>> level, 1);
    const [width, height, depth] = [shrunk(layout.width), shrunk(layout.height), shrunk(layout.depth)];
    const tiling = fitted({
      width: Math.ceil((width * samples.x) / format.blockWidth) * format.bytes,
      height: Math.ceil((height * samples.y) / format.blockHeight),
      depth,
      blockHeightLog2,
      blockDepthLog2,
    });
    const offset = end;
    end += pitch ? pitch * (tiling.height - 1) + tiling.width : tiledSize(tiling);
    return { offset, width, height, depth, tiling };
  });
  const first = levels[0]?.tiling ?? layout;
  const closest = alignUp(end, GOB_SIZE << (first.blockHeightLog2 + first.blockDepthLog2));
  const layerStride = layout.layers > 1 ? (layout.layerStride ?? closest) : 0;
  return { levels, layerStride, size: layerStride * (layout.layers - 1) + end };
}
