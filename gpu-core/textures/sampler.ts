// The eight words with which a guest describes a sampler.
import { bits, floatOf, wordOf } from '../engines/registers';
import type { Report } from '../fault';
import type { DeviceFacts, SamplerDescription } from '../vulkan/addon';
import { Border, Filter, Wrap } from '../vulkan/constants';

const ANISOTROPIES = [1, 2, 4, 6, 8, 10, 12, 16];
const LOD_UNIT = 256;
const GuestFilter = { None: 1, Linear: 2, LinearMips: 3 } as const;
const GuestWrap = { Clamp: 4, MirrorOnceToEdge: 5 } as const;
/** Vulkan's recipe for a sampler without mipmaps that still tells minification from magnification. */
const BASE_LEVEL_ONLY = 0.25;

/** What a sampler has to know of the texture that it is used with. */
export interface SamplerUse {
  compares: boolean;
  isInteger: boolean;
  isSrgb: boolean;
  isCube: boolean;
  canFilter: boolean;
  canReduce: boolean;
}

function linearFromSrgb(level: number): number {
  const value = level / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

export function decodeSampler(
  words: Uint32Array,
  use: SamplerUse,
  facts: DeviceFacts,
  report: Report,
): SamplerDescription {
  const [modes = 0, filters = 0, lods = 0] = words;
  const filterOf = (isLinear: boolean): number => (isLinear && use.canFilter ? Filter.Linear : Filter.Nearest);
  const [magFilter, minFilter] = [0, 4].map((shift) => filterOf(bits(filters, shift, 2) >= GuestFilter.Linear));
  const hasMips = bits(filters, 6, 2) > GuestFilter.None;
  const wrap = [0, 3, 6].map((shift) => {
    const mode = bits(modes, shift, 3);
    // OpenGL's old clamp blends the edge with the border, which shows only when filtering.
    if (mode === GuestWrap.Clamp) return magFilter === Filter.Linear ? Wrap.Border : Wrap.Edge;
    if (mode > GuestWrap.MirrorOnceToEdge) report('samplers that mirror once and then show the border');
    return Math.min(mode, Wrap.MirrorOnce);
  });
  if (use.isCube && magFilter === Filter.Linear && !bits(filters, 9, 1)) report('cube maps with seams between faces');
  const reduction = use.compares ? 0 : bits(filters, 10, 2) % 3;
  const canReduce = use.canReduce && facts.features.includes('samplerFilterMinmax');
  if (reduction && !canReduce) report('samplers that take the least or the most, in this format on this Vulkan device');
  const minLod = hasMips ? bits(lods, 0, 12) / LOD_UNIT : 0;
  const lodBias = ((filters << 7) >> 19) / LOD_UNIT;
  return {
    magFilter: magFilter ?? Filter.Nearest,
    minFilter: minFilter ?? Filter.Nearest,
    mipFilter: filterOf(bits(filters, 6, 2) === GuestFilter.LinearMips),
    wrap,
    lodBias: Math.max(-facts.maxLodBias, Math.min(lodBias, facts.maxLodBias)),
    minLod,
    maxLod: hasMips ? Math.max(bits(lods, 12, 12) / LOD_UNIT, minLod) : BASE_LEVEL_ONLY,
    anisotropy: minFilter === Filter.Linear ? Math.min(ANISOTROPIES[bits(modes, 20, 3)] ?? 1, facts.maxAnisotropy) : 1,
    compare: use.compares ? bits(modes, 10, 3) : undefined,
    reduction: canReduce ? reduction : 0,
    ...(wrap.includes(Wrap.Border) ? borderOf(words, use, facts, report) : { border: Border.TransparentBlack }),
  };
}

function borderOf(
  words: Uint32Array,
  { isInteger, isSrgb }: SamplerUse,
  facts: DeviceFacts,
  report: Report,
): Pick<SamplerDescription, 'border' | 'borderWords'> {
  const [, , lods = 0, levels = 0, ...color] = words;
  if (isSrgb) {
    // An sRGB texture takes its border from these 8-bit fields, and decodes it like a texel.
    const encoded = [bits(lods, 24, 8), bits(levels, 12, 8), bits(levels, 20, 8)];
    color.splice(0, 3, ...encoded.map((level) => wordOf(linearFromSrgb(level))));
  }
  const variant = isInteger ? Border.Integer : 0;
  const standard: Record<string, number> = {
    '0,0,0,0': Border.TransparentBlack,
    '1,1,1,1': Border.OpaqueWhite,
  };
  const known = standard[(isInteger ? color : color.map(floatOf)).join()];
  if (known !== undefined) return { border: known + variant };
  if (facts.features.includes('customBorderColorWithoutFormat')) {
    return { border: Border.Custom + variant, borderWords: color };
  }
  report('border colours, on a Vulkan device without VK_EXT_custom_border_color');
  return { border: Border.OpaqueBlack + variant };
}
