// The values of vulkan_core.h that gpu-core uses. Formats are in textures/formats.ts.

export const ImageType = { OneD: 0, TwoD: 1, ThreeD: 2 } as const;
export const VIEW_TYPES = { '1d': 0, '2d': 1, '3d': 2, cube: 3, '1dArray': 4, '2dArray': 5, cubeArray: 6 } as const;
export const ImageFlag = { MutableFormat: 0x8, CubeCompatible: 0x10, ArrayCompatible: 0x20 } as const;
export const Aspect = { Color: 1, Depth: 2, Stencil: 4 } as const;
export const Swizzle = { Identity: 0, Zero: 1, One: 2, R: 3, G: 4, B: 5, A: 6 } as const;

export const Usage = { Transfer: 0x3, Sampled: 0x4, Storage: 0x8, ColorTarget: 0x10, DepthTarget: 0x20 } as const;

export const Feature = {
  Sampled: 0x1,
  Storage: 0x2,
  UniformTexels: 0x8,
  StorageTexels: 0x10,
  VertexBuffer: 0x40,
  ColorTarget: 0x80,
  Blend: 0x100,
  DepthTarget: 0x200,
  BlitSource: 0x400,
  BlitDestination: 0x800,
  LinearFilter: 0x1000,
  MinMaxFilter: 0x10000,
} as const;

export enum Descriptor {
  Texture = 1,
  StorageImage = 3,
  UniformTexels = 4,
  StorageTexels = 5,
  UniformBuffer = 6,
  StorageBuffer = 7,
}

export enum BindPoint {
  Graphics,
  Compute,
}

export const STAGE_BITS = {
  vertex: 0x1,
  tessellationControl: 0x2,
  tessellationEvaluation: 0x4,
  geometry: 0x8,
  fragment: 0x10,
  compute: 0x20,
} as const;

export enum Topology {
  Points,
  Lines,
  LineStrip,
  Triangles,
  TriangleStrip,
  TriangleFan,
  LinesWithAdjacency,
  LineStripWithAdjacency,
  TrianglesWithAdjacency,
  TriangleStripWithAdjacency,
  Patches,
}

export enum BlendFactor {
  Zero,
  One,
  SourceColor,
  OneMinusSourceColor,
  DestinationColor,
  OneMinusDestinationColor,
  SourceAlpha,
  OneMinusSourceAlpha,
  DestinationAlpha,
  OneMinusDestinationAlpha,
  ConstantColor,
  OneMinusConstantColor,
  ConstantAlpha,
  OneMinusConstantAlpha,
  SourceAlphaSaturate,
  SecondColor,
  OneMinusSecondColor,
  SecondAlpha,
  OneMinusSecondAlpha,
}

export const Filter = { Nearest: 0, Linear: 1 } as const;
export const Wrap = { Repeat: 0, Mirror: 1, Edge: 2, Border: 3, MirrorOnce: 4 } as const;
export const Border = {
  TransparentBlack: 0,
  OpaqueBlack: 2,
  OpaqueWhite: 4,
  Custom: 1000287003,
  /** Added to any of the others. */
  Integer: 1,
} as const;
export const PolygonMode = { Fill: 0, Line: 1, Point: 2 } as const;
export const CullMode = { None: 0, Front: 1, Back: 2, Both: 3 } as const;
export const FrontFace = { CounterClockwise: 0, Clockwise: 1 } as const;
