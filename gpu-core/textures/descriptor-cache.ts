// From a texture handle to the Vulkan view and sampler that it stands for.
import type { AddressSpace } from '../memory/address-space';
import type { Span } from '../memory/block';
import type { Host } from '../renderer/host';
import type { ImageUse, TextureShape, TextureUse } from '../shader';
import { Aspect, Feature, Usage, VIEW_TYPES } from '../vulkan/constants';
import { findFormat, formatNamed, nameOf, type Format } from './formats';
import { SINGLE_SAMPLE } from './layout';
import { decodeSampler } from './sampler';
import { IDENTITY, type Surface } from './surface';
import { addressInHeader, decodeHeader, HEADER_SIZE, samplesInHeader, type TextureHeader } from './texture-header';

const MAX_SAMPLERS = 2048;
const MAX_HEADERS = 16384;
const BLANK_SAMPLER = new Uint32Array(8);

const RAW_LAYOUTS: Record<number, string> = { 1: 'R8', 2: 'R16', 4: 'R32', 8: 'R32G32', 16: 'R32G32B32A32' };
/** Vulkan compares only with depth formats. */
const AS_DEPTH: Record<string, string> = { 'R32 float': 'Z32 float', 'R16 unorm': 'Z16 unorm' };
const GLSL_SUFFIXES: Record<string, string> = { unorm: '', snorm: '_snorm', uint: 'ui', sint: 'i', float: 'f' };
const GLSL_LAYOUTS: Record<string, string> = { R10G10B10A2: 'rgb10_a2', R11G11B10: 'r11f_g11f_b10' };

export interface Texture {
  shape: TextureShape;
  /** The same for equal shapes. */
  shapeKey: string;
  format: Format;
  source: { surface: Surface; view: number } | { texels: Span };
  /** By the address of their descriptors. */
  samplers: Map<number, Cached<number>>;
}

interface Cached<T> {
  words: Uint32Array;
  value: T;
}

function isSame(cached: Uint32Array, words: Uint32Array): boolean {
  for (let index = 0; index < cached.length; index++) if (cached[index] !== words[index]) return false;
  return true;
}

function glslFormatOf({ layout, channels, numeric }: Format): string {
  const plain = `${'rgba'.slice(0, channels.length)}${channels[0]?.bits}`;
  return `${GLSL_LAYOUTS[layout] ?? plain}${GLSL_SUFFIXES[numeric]}`;
}

export class DescriptorCache {
  private readonly textures = new Map<string, Cached<Texture | undefined>>();
  private readonly samplers = new Map<string, number>();
  private space: AddressSpace | undefined;
  private generation = 0;

  constructor(private readonly host: Host) {}

  get isFull(): boolean {
    return this.samplers.size > MAX_SAMPLERS || this.textures.size > MAX_HEADERS;
  }

  /** Undefined if the header describes nothing that can be bound. A shader then reads zeros. */
  texture(space: AddressSpace, address: number, use: TextureUse | ImageUse): Texture | undefined {
    const generation = space.generation + this.host.surfaces.generation;
    if (space !== this.space || generation !== this.generation) this.textures.clear();
    [this.space, this.generation] = [space, generation];

    const words = space.find(address, HEADER_SIZE)?.readWords();
    if (!words) return undefined;
    const isInMemory = 'compares' in use && this.hasSamplesInMemory(space, words);
    const key = 'compares' in use ? `${address} ${use.compares} ${isInMemory}` : `${address} image ${use.rawBytes}`;
    const cached = this.textures.get(key);
    if (cached && isSame(cached.words, words)) return cached.value;
    const header = decodeHeader(words, this.host.report);
    const value = header && this.resolve(space, isInMemory ? asSingleSampled(header) : header, use);
    this.textures.set(key, { words: words.slice(), value });
    return value;
  }

  sampler(space: AddressSpace, address: number, texture: Texture, use: TextureUse): number {
    const words = (use.filtered && space.find(address, HEADER_SIZE)?.readWords()) || BLANK_SAMPLER;
    const cached = texture.samplers.get(address);
    if (cached && isSame(cached.words, words)) return cached.value;

    const { device, report } = this.host;
    const { format, shape } = texture;
    const isInteger = shape.kind !== 'float';
    const features = this.host.featuresOf(this.host.hostFormat(format));
    const samplerUse = {
      compares: use.compares,
      isInteger,
      isSrgb: format.numeric === 'srgb',
      isCube: shape.type.startsWith('cube'),
      canFilter: !isInteger && Boolean(features & Feature.LinearFilter),
      canReduce: Boolean(features & Feature.MinMaxFilter),
    };
    const description = decodeSampler(words, samplerUse, device.facts, report);
    const key = JSON.stringify(description);
    const value = this.samplers.get(key) ?? device.createSampler(description);
    this.samplers.set(key, value);
    texture.samplers.set(address, { words: words.slice(), value });
    return value;
  }

  /** Only when the device is idle. */
  clear(): void {
    for (const sampler of this.samplers.values()) this.host.device.destroy(sampler);
    this.samplers.clear();
    this.textures.clear();
  }

  /** Vulkan cannot fill a multisampled image, so one that the GPU did not draw is read as a plain one. */
  private hasSamplesInMemory(space: AddressSpace, words: Uint32Array): boolean {
    const span = samplesInHeader(words).cells.length > 1 ? space.find(addressInHeader(words), 1) : undefined;
    return span !== undefined && !this.host.surfaces.multisampledAt(span);
  }

  private resolve(space: AddressSpace, described: TextureHeader, use: TextureUse | ImageUse): Texture | undefined {
    const isStorage = !('compares' in use);
    const header = isStorage ? asStorage(described, use) : use.compares ? asDepth(described) : described;
    if (!header) {
      this.host.report(`${isStorage ? 'storage images' : 'depth comparisons'} in ${nameOf(described.layout.format)}`);
      return undefined;
    }
    if (!space.find(header.address, 1)) return undefined;
    const { type, kind, layout } = header;
    const source = type === 'buffer' ? this.texels(space, header, isStorage) : this.view(space, header, isStorage);
    const shape: TextureShape = {
      type,
      kind,
      multisampled: layout.samples !== SINGLE_SAMPLE,
      sampleGrid: header.sampleGrid,
      unnormalized: !header.isNormalized && type !== 'buffer',
      ...(isStorage && { format: glslFormatOf(layout.format) }),
    };
    const shapeKey = JSON.stringify(Object.values(shape));
    return source && { shape, shapeKey, format: layout.format, source, samplers: new Map() };
  }

  private texels(
    space: AddressSpace,
    { address, layout }: TextureHeader,
    isStorage: boolean,
  ): Texture['source'] | undefined {
    const { format, width } = layout;
    if (!(this.host.featuresOf(format.vulkan) & (isStorage ? Feature.StorageTexels : Feature.UniformTexels))) {
      this.host.report(`texel buffers in ${nameOf(format)}, on this Vulkan device`);
      return undefined;
    }
    const count = Math.min(width, this.host.device.facts.maxTexelBufferElements);
    const texels = space.surface(address, count * format.bytes, 'a texel buffer');
    return texels.size < format.bytes
      ? undefined
      : { texels: texels.slice(0, texels.size - (texels.size % format.bytes)) };
  }

  private view(space: AddressSpace, header: TextureHeader, isStorage: boolean): Texture['source'] | undefined {
    const { address, type, layout, swizzle, firstLevel, levels } = header;
    const [usage, purpose] = isStorage ? [Usage.Storage, 'a storage image'] : [Usage.Sampled, 'a texture'];
    const surface = this.host.surfaces.find(space, { address, layout, usage, purpose });
    if (!surface || type === 'buffer') return undefined;
    const format = this.host.hostFormat(layout.format);
    const range = { aspects: header.aspect, firstLevel, levels, layers: layout.layers };
    return { surface, view: surface.view({ type: VIEW_TYPES[type], format, usage, swizzle, ...range }) };
  }
}

function asSingleSampled(header: TextureHeader): TextureHeader {
  const { samples, width, height } = header.layout;
  if (samples === SINGLE_SAMPLE) return header;
  const layout = { ...header.layout, width: width * samples.x, height: height * samples.y, samples: SINGLE_SAMPLE };
  return { ...header, layout, sampleGrid: samples };
}

function asDepth(header: TextureHeader): TextureHeader | undefined {
  if (header.aspect === Aspect.Depth) return header;
  const format = findFormat(AS_DEPTH[nameOf(header.layout.format)] ?? '');
  return format && { ...header, aspect: Aspect.Depth, layout: { ...header.layout, format } };
}

function asStorage(header: TextureHeader, { rawBytes }: ImageUse): TextureHeader | undefined {
  const { layout } = header;
  if (layout.format.channels.length === 0 || header.aspect !== Aspect.Color) return undefined;
  const unconverted = rawBytes === undefined ? undefined : formatNamed(`${RAW_LAYOUTS[rawBytes]} uint`);
  const format = unconverted ?? findFormat(nameOf(layout.format).replace('srgb', 'unorm'));
  if (!format) return undefined;
  // Unconverted access counts in bytes, so the same rows may hold texels of another size.
  const width = Math.max(Math.floor((layout.width * layout.format.bytes) / format.bytes), 1);
  if (width !== layout.width && layout.levels > 1) return undefined;
  const type = header.type.startsWith('cube') ? '2dArray' : header.type;
  return { ...header, type, kind: format.kind, swizzle: IDENTITY, levels: 1, layout: { ...layout, format, width } };
}
