// Attribute space: the 1 KiB through which one stage's results reach the next. Addresses count bytes.
import type { Varyings } from './interface';

export const VECTOR_SIZE = 16;
export const ATTRIBUTE_SPACE = 0x400;
export const GENERIC_COUNT = 32;
export const CLIP_DISTANCE_COUNT = 8;

export const Attribute = {
  PrimitiveId: 0x060,
  Layer: 0x064,
  ViewportIndex: 0x068,
  PointSize: 0x06c,
  Position: 0x070,
  PositionW: 0x07c,
  Generic: 0x080,
  /** Front diffuse and specular, then the same for the back. */
  Colors: 0x280,
  ClipDistance: 0x2c0,
  PointSpriteS: 0x2e0,
  PointSpriteT: 0x2e4,
  Fog: 0x2e8,
  TessellationU: 0x2f0,
  TessellationV: 0x2f4,
  InstanceId: 0x2f8,
  VertexId: 0x2fc,
  TextureCoordinates: 0x300,
  ViewportMask: 0x3a0,
  FrontFacing: 0x3fc,
} as const;

/** A patch has a space of its own. */
export const PatchAttribute = { OuterLevels: 0x00, InnerLevels: 0x10, LevelsEnd: 0x18, Generic: 0x20 } as const;
export const MAX_PATCH_VECTORS = 30;

export const vectorOf = (address: number): number => Math.floor(address / VECTOR_SIZE);
export const componentOf = (address: number): number => (address % VECTOR_SIZE) / 4;

export function isGeneric(address: number): boolean {
  return address >= Attribute.Generic && address < Attribute.Colors;
}

export function isClipDistance(address: number): boolean {
  return address >= Attribute.ClipDistance && address < Attribute.ClipDistance + 4 * CLIP_DISTANCE_COUNT;
}

/** What OpenGL's fixed functions pass along. Vulkan has no such built-ins. */
export function isLegacy(address: number): boolean {
  return (
    (address >= Attribute.Colors && address < Attribute.ClipDistance) ||
    address === Attribute.Fog ||
    (address >= Attribute.TextureCoordinates && address < Attribute.ViewportMask)
  );
}

export function includes(masks: Varyings['masks'], address: number): boolean {
  return (((masks[vectorOf(address)] ?? 0) >> componentOf(address)) & 1) === 1;
}

export function addressesIn(masks: Varyings['masks']): number[] {
  return Array.from({ length: ATTRIBUTE_SPACE / 4 }, (_, word) => 4 * word).filter((at) => includes(masks, at));
}
