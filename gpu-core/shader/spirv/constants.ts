// The numbers of the SPIR-V specification that are used here.

// prettier-ignore
export const Op = {
  Extension: 10, ExtInstImport: 11, ExtInst: 12, MemoryModel: 14, EntryPoint: 15, ExecutionMode: 16, Capability: 17,
  TypeVoid: 19, TypeBool: 20, TypeInt: 21, TypeFloat: 22, TypeVector: 23, TypeImage: 25, TypeSampledImage: 27,
  TypeArray: 28, TypeRuntimeArray: 29, TypeStruct: 30, TypePointer: 32, TypeFunction: 33,
  ConstantTrue: 41, ConstantFalse: 42, Constant: 43, ConstantComposite: 44,
  Function: 54, FunctionEnd: 56, Variable: 59, ImageTexelPointer: 60, Load: 61, Store: 62, AccessChain: 65,
  Decorate: 71, MemberDecorate: 72, VectorExtractDynamic: 77, CompositeConstruct: 80, CompositeExtract: 81,
  ImageSampleImplicitLod: 87, ImageSampleExplicitLod: 88, ImageSampleDrefImplicitLod: 89,
  ImageSampleDrefExplicitLod: 90, ImageFetch: 95, ImageGather: 96, ImageDrefGather: 97, ImageRead: 98, ImageWrite: 99,
  Image: 100, ImageQuerySizeLod: 103, ImageQuerySize: 104, ImageQueryLod: 105, ImageQueryLevels: 106,
  ImageQuerySamples: 107,
  ConvertFToU: 109, ConvertFToS: 110, ConvertSToF: 111, ConvertUToF: 112, UConvert: 113, SConvert: 114, FConvert: 115,
  Bitcast: 124, SNegate: 126, FNegate: 127, IAdd: 128, FAdd: 129, ISub: 130, FSub: 131, IMul: 132, FMul: 133, FDiv: 136,
  IsNan: 156, LogicalNotEqual: 165, LogicalOr: 166, LogicalAnd: 167, LogicalNot: 168, Select: 169,
  IEqual: 170, INotEqual: 171, ULessThan: 176, SLessThan: 177,
  FOrdEqual: 180, FOrdNotEqual: 182, FOrdLessThan: 184, FOrdLessThanEqual: 188,
  ShiftRightLogical: 194, ShiftRightArithmetic: 195, ShiftLeftLogical: 196,
  BitwiseOr: 197, BitwiseXor: 198, BitwiseAnd: 199, Not: 200, BitReverse: 204, BitCount: 205,
  EmitVertex: 218, EndPrimitive: 219, ControlBarrier: 224, MemoryBarrier: 225,
  AtomicLoad: 227, AtomicExchange: 229, AtomicCompareExchange: 230, AtomicIAdd: 234,
  AtomicSMin: 236, AtomicUMin: 237, AtomicSMax: 238, AtomicUMax: 239, AtomicAnd: 240, AtomicOr: 241, AtomicXor: 242,
  LoopMerge: 246, SelectionMerge: 247, Label: 248, Branch: 249, BranchConditional: 250, Kill: 252, Return: 253,
  GroupNonUniformBallot: 339, GroupNonUniformShuffle: 345,
} as const;
export type OpName = keyof typeof Op;

/** GLSL.std.450. */
// prettier-ignore
export const Extended = {
  RoundEven: 2, Trunc: 3, FAbs: 4, SAbs: 5, Floor: 8, Ceil: 9, Sin: 13, Exp2: 29, Log2: 30, Sqrt: 31,
  UMin: 38, SMin: 39, UMax: 41, SMax: 42, Fma: 50, PackHalf2x16: 58, UnpackHalf2x16: 62, FindSMsb: 74, FindUMsb: 75,
  InterpolateAtCentroid: 76, InterpolateAtOffset: 78, NMin: 79, NMax: 80,
} as const;

/** Each with the Vulkan feature or extension that it needs, if that is optional. */
export const Capability = {
  Shader: [1],
  Geometry: [2, 'geometryShader'],
  Tessellation: [3, 'tessellationShader'],
  Float64: [10, 'shaderFloat64'],
  Int64: [11, 'shaderInt64'],
  Int64Atomics: [12, 'shaderBufferInt64Atomics'],
  TessellationPointSize: [23, 'shaderTessellationAndGeometryPointSize'],
  GeometryPointSize: [24, 'shaderTessellationAndGeometryPointSize'],
  ImageGatherExtended: [25, 'shaderImageGatherExtended'],
  ClipDistance: [32, 'shaderClipDistance'],
  SampleRateShading: [35, 'sampleRateShading'],
  Sampled1D: [43],
  Image1D: [44],
  SampledCubeArray: [45, 'imageCubeArray'],
  SampledBuffer: [46],
  ImageBuffer: [47],
  StorageImageExtendedFormats: [49],
  ImageQuery: [50],
  InterpolationFunction: [52, 'sampleRateShading'],
  StorageImageReadWithoutFormat: [55, 'shaderStorageImageReadWithoutFormat'],
  StorageImageWriteWithoutFormat: [56, 'shaderStorageImageWriteWithoutFormat'],
  MultiViewport: [57, 'multiViewport'],
  GroupNonUniform: [61],
  GroupNonUniformBallot: [64],
  GroupNonUniformShuffle: [65],
  ShaderViewportIndexLayerEXT: [5254, 'VK_EXT_shader_viewport_index_layer'],
} as const satisfies Record<string, readonly [number, string?]>;

export const Storage = {
  UniformConstant: 0,
  Input: 1,
  Uniform: 2,
  Output: 3,
  Workgroup: 4,
  Function: 7,
  Image: 11,
  StorageBuffer: 12,
} as const;
export type StorageName = keyof typeof Storage;

// prettier-ignore
export const Decoration = {
  Block: 2, ArrayStride: 6, BuiltIn: 11, NoPerspective: 13, Flat: 14, Patch: 15, Aliased: 20, Coherent: 23,
  NonWritable: 24, NonReadable: 25, Location: 30, Index: 32, Binding: 33, DescriptorSet: 34, Offset: 35,
  NoContraction: 42,
} as const;

// prettier-ignore
export const BuiltIn = {
  Position: 0, PointSize: 1, ClipDistance: 3, PrimitiveId: 7, InvocationId: 8, Layer: 9, ViewportIndex: 10,
  TessLevelOuter: 11, TessLevelInner: 12, TessCoord: 13, PatchVertices: 14, FragCoord: 15, PointCoord: 16,
  FrontFacing: 17, SampleId: 18, SampleMask: 20, FragDepth: 22, HelperInvocation: 23, WorkgroupId: 26,
  LocalInvocationId: 27, LocalInvocationIndex: 29, SubgroupLocalInvocationId: 41, VertexIndex: 42, InstanceIndex: 43,
} as const;

export const ExecutionModel = {
  vertex: 0,
  tessellationControl: 1,
  tessellationEvaluation: 2,
  geometry: 3,
  fragment: 4,
  compute: 5,
} as const;

// prettier-ignore
export const ExecutionMode = {
  Invocations: 0, SpacingEqual: 1, SpacingFractionalEven: 2, SpacingFractionalOdd: 3, VertexOrderCw: 4,
  VertexOrderCcw: 5, OriginUpperLeft: 7, EarlyFragmentTests: 9, PointMode: 10, DepthReplacing: 12, LocalSize: 17,
  InputPoints: 19, InputLines: 20, InputLinesAdjacency: 21, Triangles: 22, InputTrianglesAdjacency: 23, Quads: 24,
  Isolines: 25, OutputVertices: 26, OutputPoints: 27, OutputLineStrip: 28, OutputTriangleStrip: 29,
} as const;

export const Scope = { Device: 1, Workgroup: 2, Subgroup: 3, Invocation: 4 } as const;
export const Semantics = {
  Relaxed: 0,
  AcquireRelease: 0x8,
  UniformMemory: 0x40,
  WorkgroupMemory: 0x100,
  ImageMemory: 0x800,
} as const;
export const Dim = { '1D': 0, '2D': 1, '3D': 2, CUBE: 3, BUFFER: 5 } as const;
/** Their operands follow in the order of these bits. */
export const ImageOperand = { Bias: 0x1, Lod: 0x2, Grad: 0x4, ConstOffset: 0x8, Offset: 0x10, Sample: 0x40 } as const;

/** By number, under their GLSL names. */
// prettier-ignore
export const IMAGE_FORMATS = [
  undefined, 'rgba32f', 'rgba16f', 'r32f', 'rgba8', 'rgba8_snorm', 'rg32f', 'rg16f', 'r11f_g11f_b10f', 'r16f', 'rgba16',
  'rgb10_a2', 'rg16', 'rg8', 'r16', 'r8', 'rgba16_snorm', 'rg16_snorm', 'rg8_snorm', 'r16_snorm', 'r8_snorm',
  'rgba32i', 'rgba16i', 'rgba8i', 'r32i', 'rg32i', 'rg16i', 'rg8i', 'r16i', 'r8i',
  'rgba32ui', 'rgba16ui', 'rgba8ui', 'r32ui', 'rgb10_a2ui', 'rg32ui', 'rg16ui', 'rg8ui', 'r16ui', 'r8ui',
];
