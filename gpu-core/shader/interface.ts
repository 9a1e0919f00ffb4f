// What the recompiler is told, and what it answers. index.ts says how the pieces are used.

export type Stage = 'vertex' | 'tessellationControl' | 'tessellationEvaluation' | 'geometry' | 'fragment' | 'compute';

export interface ProgramSource {
  readonly stage: Stage;
  /** Where the program starts in the code segment: at its 0x50-byte header, or for compute at its code. */
  readonly offset: number;
  /**
   * Reads the code segment, 32 or 80 bytes at a time. Programs may call routines anywhere in it. Gives fewer bytes,
   * or nothing, where no memory is mapped.
   */
  read(offset: number, size: number): Uint8Array | undefined;
}

/** A place in one of the stage's constant buffers. */
export interface ConstantAddress {
  readonly bank: number;
  readonly offset: number;
}

/** Stands for the bank that the engine's state names for texture handles. */
export const TEXTURE_BANK = -1;

/** A uniform buffer. Bind zeros where the guest has bound nothing. */
export interface ConstantBufferUse {
  readonly binding: number;
  readonly bank: number;
  /** How many bytes the program can read: a multiple of 16, and all 64 KiB if it computes addresses. */
  readonly size: number;
}

/**
 * A storage buffer. At `pointer` is its 64-bit GPU address, and then, by every driver's convention, its 32-bit size.
 * Bind from that address rounded down to the host's `storageAlignment`.
 */
export interface GlobalBufferUse {
  readonly binding: number;
  readonly pointer: ConstantAddress;
  readonly written: boolean;
}

/** A combined image sampler, or a uniform texel buffer if the texture is a buffer. */
export interface TextureUse {
  readonly binding: number;
  /** The OR of these words is the handle: a texture header's index in bits 0 to 19, and a sampler's above them. */
  readonly handle: readonly ConstantAddress[];
  /** False if the program only fetches texels or asks for sizes: the handle's sampler then means nothing. */
  readonly filtered: boolean;
  /** Whether the sampler must compare depths. A texture that is read in both ways is listed twice. */
  readonly compares: boolean;
}

/** A storage image, or a storage texel buffer if the image is a buffer. Cubes are bound as 2D arrays. */
export interface ImageUse {
  readonly binding: number;
  readonly handle: readonly ConstantAddress[];
  /** If set, texels are moved unconverted: bind an R8, R16, R32, R32G32 or R32G32B32A32_UINT view of this size. */
  readonly rawBytes?: number;
  readonly read: boolean;
  readonly written: boolean;
}

/** Bindings count from zero, in the order of these fields. */
export interface Resources {
  readonly constantBuffers: readonly ConstantBufferUse[];
  readonly globalBuffers: readonly GlobalBufferUse[];
  readonly textures: readonly TextureUse[];
  readonly images: readonly ImageUse[];
  /**
   * Set if the program has a loop. It is a storage buffer of one word, which starts as zero and which the shader sets
   * when it gives up on a loop that does not end. All shaders may share one.
   */
  readonly runawayBinding?: number;
  readonly bindingCount: number;
}

export type NumberKind = 'float' | 'sint' | 'uint';
export type ViewType = '1d' | '1dArray' | '2d' | '2dArray' | '3d' | 'cube' | 'cubeArray' | 'buffer';

/** The samples of a pixel are stored side by side, as the texels of a larger image would be. */
export interface SampleGrid {
  readonly x: number;
  readonly y: number;
  /** Where each sample is in the grid, counting along its rows. Empty if that is not known. */
  readonly cells: readonly number[];
}

/** The view that will be bound, which is the one that the texture header describes. The shader adapts to it. */
export interface TextureShape {
  readonly type: ViewType;
  readonly kind: NumberKind;
  readonly multisampled?: boolean;
  /** Set if the program takes the texture for a multisampled one, but the view is of that larger image. */
  readonly sampleGrid?: SampleGrid;
  /** Coordinates count texels. The shader scales them, so the sampler stays a normalized one. */
  readonly unnormalized?: boolean;
  /** For a storage image that is read with conversion: its GLSL format name, such as `rgba8` or `r32f`. */
  readonly format?: string;
}

export interface Host {
  readonly subgroupSize: number;
  /** A power of two, at least `minStorageBufferOffsetAlignment`. */
  readonly storageAlignment: number;
  /** Those that a program of the console's may pass. Without them, none is checked. */
  readonly limits?: {
    readonly sharedBytes: number;
    readonly geometryVertices: number;
    readonly geometryComponents: number;
  };
}

export type Comparison =
  'never' | 'less' | 'equal' | 'lessOrEqual' | 'greater' | 'notEqual' | 'greaterOrEqual' | 'always';

/** Everything besides the program that its SPIR-V depends on. It is plain data: its JSON can key a cache. */
export interface FixedState {
  readonly host: Host;
  /** The descriptor set, and what is added to each binding of `Resources`. Both default to zero. */
  readonly set?: number;
  readonly firstBinding?: number;
  /** One for each of `resources.textures`. Where there is none, nothing is declared and the program reads zeros. */
  readonly textures?: readonly (TextureShape | undefined)[];
  /** Likewise for `resources.images`. */
  readonly images?: readonly (TextureShape | undefined)[];

  /** Vertex: by location. An attribute with no entry is not declared, and reads as zeros. */
  readonly vertexInputs?: readonly (NumberKind | undefined)[];
  /** Every later graphics stage: `outputs` of the program before it. */
  readonly previous?: Varyings;
  /** Tessellation evaluation. */
  readonly tessellation?: {
    readonly domain: 'isolines' | 'triangles' | 'quads';
    readonly spacing: 'equal' | 'fractionalOdd' | 'fractionalEven';
    /** As SPIR-V's VertexOrderCw. */
    readonly clockwise: boolean;
    readonly points: boolean;
  };
  /** Geometry. */
  readonly inputPrimitive?: 'points' | 'lines' | 'linesAdjacency' | 'triangles' | 'trianglesAdjacency';
  /** The last stage before the rasterizer. */
  readonly rasterizer?: {
    /** Clip space has z from -w to w; the shader maps that to Vulkan's 0 to w. */
    readonly depthMinusOneToOne?: boolean;
    /** Replaces the program's own point size. Give it when drawing points with a program that writes none. */
    readonly pointSize?: number;
    /** A bit for each clip distance that is enabled. */
    readonly clipDistances?: number;
  };
  readonly fragment?: {
    /** By location. An output with no entry is dropped. */
    readonly colorTargets: readonly (NumberKind | undefined)[];
    /** The second output is the second source of the first target's blend. */
    readonly dualSource?: boolean;
    readonly alphaTest?: { readonly comparison: Comparison; readonly reference: number };
    readonly earlyTests?: boolean;
    /** Keeps depth within 0 to 1, although the viewport's range is wider. */
    readonly clampsDepth?: boolean;
    /** Set if the window's origin is its lower left: the program then sees y as this minus the host's. */
    readonly flipHeight?: number;
  };
  readonly compute?: {
    readonly workgroupSize: readonly [number, number, number];
    readonly sharedBytes: number;
    readonly localBytes: number;
  };
}

/** What a stage hands to the next. */
export interface Varyings {
  /** For each 16 bytes of attribute space, a bit for each component that is written. */
  readonly masks: readonly number[];
  /** How many vectors a tessellation control program writes for the whole patch, besides the levels. */
  readonly patchVectors: number;
}

export interface CompiledShader {
  /** SPIR-V 1.3, with the entry point `main`. It counts on `robustBufferAccess`. */
  readonly spirv: Uint32Array;
  /** The optional device features and extensions that it needs, by their Vulkan names. */
  readonly features: readonly string[];
}
