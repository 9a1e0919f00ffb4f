// The native side of the Vulkan device. Objects are named by ids, and 0 is none. Enums have Vulkan's values.
import { loadAddon } from '#mesh/installation';
import { engineError } from '../fault';
import { shortcomingsOf } from './requirements';

export interface DeviceFacts {
  name: string;
  /** The features and extensions that are on, of those that gpu-core may use. By their Vulkan names. */
  features: string[];
  subgroupSize: number;
  bufferAlignment: number;
  sampleCounts: number;
  maxStorageBufferSize: number;
  maxTexelBufferElements: number;
  maxUniformBuffers: number;
  maxStorageBuffers: number;
  maxSamplers: number;
  maxStorageImages: number;
  maxSharedMemorySize: number;
  maxVertexStride: number;
  maxAttributeOffset: number;
  maxAnisotropy: number;
  maxLodBias: number;
  maxLineWidth: number;
  maxVertexAttributes: number;
  maxDivisor: number;
  maxGeometryVertices: number;
  maxGeometryComponents: number;
  maxColorTargets: number;
  maxUniformBufferSize: number;
  maxWorkgroupThreads: number;
  maxViewportSize: number;
  maxFramebufferLayers: number;
  /** In all stages of one pipeline. */
  maxResources: number;
}

export interface ImageDescription {
  flags: number;
  type: number;
  format: number;
  width: number;
  height: number;
  depth: number;
  levels: number;
  layers: number;
  samples: number;
  usage: number;
}

export interface ViewDescription {
  type: number;
  format: number;
  usage: number;
  aspects: number;
  swizzle: number[];
  firstLevel: number;
  levels: number;
  layers: number;
}

export interface SamplerDescription {
  magFilter: number;
  minFilter: number;
  mipFilter: number;
  wrap: number[];
  lodBias: number;
  minLod: number;
  maxLod: number;
  anisotropy: number;
  compare: number | undefined;
  reduction: number;
  border: number;
  borderWords?: number[];
}

export interface StencilFace {
  fail: number;
  pass: number;
  depthFail: number;
  compare: number;
}

export interface ColorOutput {
  format: number;
  writeMask: number;
  /** Source factor, destination factor and operation: for colour, and then for alpha. */
  blend?: number[] | undefined;
}

export interface VertexInput {
  /** A divisor of 0 is for data per vertex. */
  vertexBuffers: { binding: number; stride: number; divisor: number }[];
  attributes: { location: number; binding: number; format: number; offset: number }[];
}

export interface RasterState {
  discards: boolean;
  clampsDepth: boolean;
  polygonMode: number;
  cullMode: number;
  frontFace: number;
  biasesDepth: boolean;
  lastVertexProvokes: boolean;
  samples: number;
  sampleMask: number;
  shadesSamples: boolean;
  alphaToCoverage: boolean;
  alphaToOne: boolean;
}

export interface OutputState {
  depthFormat: number;
  stencilFormat: number;
  depthCompare: number | undefined;
  writesDepth: boolean;
  testsDepthBounds: boolean;
  stencil: { front: StencilFace; back: StencilFace } | undefined;
  logicOp: number | undefined;
  colors: ColorOutput[];
}

/** All of a graphics pipeline but its shaders. */
export interface FixedFunctions extends VertexInput, RasterState, OutputState {
  topology: number;
  restarts: boolean;
  patchSize: number;
}

export interface ShaderStage {
  stage: number;
  module: number;
}

export interface LayoutBinding {
  binding: number;
  type: number;
  stage: number;
}

export interface Device {
  readonly facts: DeviceFacts;
  formatFeatures(format: number): number;
  /** For any use, and always mapped. */
  createBuffer(size: number): { id: number; memory: ArrayBuffer };
  /** 0 if the device cannot make such an image. */
  createImage(description: ImageDescription): number;
  createImageView(description: ViewDescription & { image: number }): number;
  createBufferView(description: { buffer: number; format: number; offset: number; size: number }): number;
  createSampler(description: SamplerDescription): number;
  createQueryPool(description: { count: number }): number;
  createShader(spirv: Uint32Array): number;
  createSetLayout(description: { bindings: LayoutBinding[] }): number;
  createPipelineLayout(description: { set: number }): number;
  createComputePipeline(description: ShaderStage & { layout: number }): number;
  createGraphicsPipeline(
    description: FixedFunctions & { stages: ShaderStage[]; layout: number; viewportCount: number },
  ): number;
  destroy(id: number): void;
  /** Takes a batch that recorder.ts wrote. */
  submit(words: Uint32Array): void;
  /** For all submissions. False if the time runs out. */
  wait(timeoutNs: number): boolean;
  /** What the validation layers found since the last call. */
  takeMessages(): string;
  /** Destroys every object too. It would wait for work that is still going on. */
  close(): void;
}

/** A Vulkan call failed: the device is lost, or out of memory. */
export function isVulkanError(error: unknown): error is Error {
  return error instanceof Error && error.name === 'VulkanError';
}

function openNamed(name: string, validate: boolean): Device {
  const addon = loadAddon('vulkan') as { open(name: string, validate: boolean): Device };
  try {
    return addon.open(name, validate);
  } catch (error) {
    if (!isVulkanError(error)) throw error;
    const wanted = name ? `a Vulkan device named "${name}"` : 'a Vulkan device (mesa-vulkan-drivers has one)';
    throw engineError(`cannot open ${wanted}: ${error.message}`);
  }
}

export function openDevice(): Device {
  const device = openNamed(process.env.ATOLL_GPU ?? '', process.env.ATOLL_GPU_VALIDATE === '1');
  const lacks = shortcomingsOf(device.facts);
  if (lacks.length === 0) return device;
  device.close();
  throw engineError(`${device.facts.name} lacks ${lacks.join(', ')}; ATOLL_GPU=llvmpipe picks lavapipe instead`);
}
