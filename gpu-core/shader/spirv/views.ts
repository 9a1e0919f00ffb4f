// What SPIR-V makes of each type of image view.
import type { NumberKind, ViewType } from '../interface';
import type { Dim } from './constants';
import type { Scalar } from './module';

export interface View {
  readonly dim: keyof typeof Dim;
  readonly arrayed: boolean;
  /** How many numbers give its size, layers aside. */
  readonly extents: number;
}

export const VIEWS: Readonly<Record<ViewType, View>> = {
  buffer: { dim: 'BUFFER', arrayed: false, extents: 1 },
  '1d': { dim: '1D', arrayed: false, extents: 1 },
  '1dArray': { dim: '1D', arrayed: true, extents: 1 },
  '2d': { dim: '2D', arrayed: false, extents: 2 },
  '2dArray': { dim: '2D', arrayed: true, extents: 2 },
  '3d': { dim: '3D', arrayed: false, extents: 3 },
  cube: { dim: 'CUBE', arrayed: false, extents: 2 },
  cubeArray: { dim: 'CUBE', arrayed: true, extents: 2 },
};

export const SCALARS: Readonly<Record<NumberKind, Scalar>> = { float: 'f32', sint: 's32', uint: 'u32' };
