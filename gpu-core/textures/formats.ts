// Every format that gpu-core knows, and the codes by which Maxwell's engines and texture headers name them.
import type { NumberKind } from '../shader';
import { Aspect } from '../vulkan/constants';

export type Numeric = 'unorm' | 'snorm' | 'uscaled' | 'sscaled' | 'uint' | 'sint' | 'float' | 'srgb';

export interface Channel {
  /** R, G, B or A; Z for depth, S for stencil, X for padding and E for a shared exponent. */
  name: string;
  shift: number;
  bits: number;
}

export interface Format {
  /** The channels from the lowest bit up, or the name of a compression. */
  readonly layout: string;
  readonly numeric: Numeric;
  readonly kind: NumberKind;
  readonly vulkan: number;
  /** Of a texel, or of a compressed block. */
  readonly bytes: number;
  readonly blockWidth: number;
  readonly blockHeight: number;
  /** Empty if it is compressed. */
  readonly channels: readonly Channel[];
  readonly aspects: number;
  /** Formats of one class can be views of one image. Others meet through guest memory. */
  readonly viewClass: string;
}

type Variants = Partial<Record<Numeric, number>>;

/** Vulkan numbers the variants of a layout in a row. */
function series(first: number, ...numerics: Numeric[]): Variants {
  return Object.fromEntries(numerics.map((numeric, index) => [numeric, first + index]));
}

const FIXED_POINT: Numeric[] = ['unorm', 'snorm', 'uscaled', 'sscaled', 'uint', 'sint'];
const narrow = (first: number): Variants => series(first, ...FIXED_POINT, 'srgb');
const half = (first: number): Variants => series(first, ...FIXED_POINT, 'float');
const wide = (first: number): Variants => series(first, 'uint', 'sint', 'float');
const color = (first: number): Variants => series(first, 'unorm', 'srgb');
const data = (first: number): Variants => series(first, 'unorm', 'snorm');

export const VULKAN_D24_S8 = 129;
export const VULKAN_D32_S8 = 130;

const PLAIN: Record<string, Variants> = {
  G4R4: { unorm: 1 },
  A4R4G4B4: { unorm: 3 },
  B5G6R5: { unorm: 4 },
  A1B5G5R5: { unorm: 6 },
  B5G5R5A1: { unorm: 8 },
  R8: narrow(9),
  R8G8: narrow(16),
  R8G8B8: narrow(23),
  R8G8B8A8: narrow(37),
  B8G8R8A8: narrow(44),
  B10G10R10A2: series(58, ...FIXED_POINT),
  R10G10B10A2: series(64, ...FIXED_POINT),
  R16: half(70),
  R16G16: half(77),
  R16G16B16: half(84),
  R16G16B16A16: half(91),
  R32: wide(98),
  R32G32: wide(101),
  R32G32B32: wide(104),
  R32G32B32A32: wide(107),
  R11G11B10: { float: 122 },
  R9G9B9E5: { float: 123 },
  Z16: { unorm: 124 },
  Z32: { float: 126 },
  S8: { uint: 127 },
  S8Z24: { unorm: VULKAN_D24_S8 },
  Z24S8: { unorm: VULKAN_D24_S8 },
  Z32S8X24: { float: VULKAN_D32_S8 },
};

const ASTC_SIZES = '4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12'.split(' ');

/** With the bytes of a block, which is 4 by 4 unless its name says otherwise. */
const COMPRESSED: Record<string, [number, Variants]> = {
  BC1: [8, color(133)],
  BC2: [16, color(135)],
  BC3: [16, color(137)],
  BC4: [8, data(139)],
  BC5: [16, data(141)],
  BC6U: [16, { float: 143 }],
  BC6S: [16, { float: 144 }],
  BC7: [16, color(145)],
  'ETC2 RGB': [8, color(147)],
  'ETC2 RGBA1': [8, color(149)],
  'ETC2 RGBA': [16, color(151)],
  'EAC R': [8, data(153)],
  'EAC RG': [16, data(155)],
  ...Object.fromEntries(ASTC_SIZES.map((size, index) => [`ASTC ${size}`, [16, color(157 + index * 2)]])),
};

function describe(layout: string): Omit<Format, 'numeric' | 'kind' | 'vulkan'> {
  const [blockBytes] = COMPRESSED[layout] ?? [];
  if (blockBytes) {
    const [blockWidth = 4, blockHeight = 4] = /(\d+)x(\d+)/.exec(layout)?.slice(1).map(Number) ?? [];
    return {
      layout,
      bytes: blockBytes,
      blockWidth,
      blockHeight,
      channels: [],
      aspects: Aspect.Color,
      viewClass: layout,
    };
  }
  let size = 0;
  const channels = [...layout.matchAll(/([A-Z])(\d+)/g)].map(([, name = '', bits]) => {
    size += Number(bits);
    return { name, shift: size - Number(bits), bits: Number(bits) };
  });
  const depthAspects = (layout.includes('Z') ? Aspect.Depth : 0) | (layout.includes('S') ? Aspect.Stencil : 0);
  const [aspects, viewClass] = depthAspects ? [depthAspects, layout] : [Aspect.Color, `${size} bits`];
  return { layout, bytes: size / 8, blockWidth: 1, blockHeight: 1, channels, aspects, viewClass };
}

const FORMATS = new Map<string, Format>();
for (const layout of [...Object.keys(PLAIN), ...Object.keys(COMPRESSED)]) {
  const variants = Object.entries(PLAIN[layout] ?? COMPRESSED[layout]?.[1] ?? {}) as [Numeric, number][];
  for (const [numeric, vulkan] of variants) {
    const kind = numeric === 'uint' || numeric === 'sint' ? numeric : 'float';
    FORMATS.set(`${layout} ${numeric}`, { ...describe(layout), numeric, kind, vulkan });
  }
}

/** @param name a layout and a numeric, such as `R8G8 unorm` */
export function findFormat(name: string): Format | undefined {
  return FORMATS.get(name);
}

export function formatNamed(name: string): Format {
  const format = FORMATS.get(name);
  if (!format) throw new Error(`there is no format ${name}`);
  return format;
}

export function nameOf({ layout, numeric }: Format): string {
  return `${layout} ${numeric}`;
}
