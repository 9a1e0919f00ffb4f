// The eight words with which a guest describes a texture or a storage image.
import { bits } from '../engines/registers';
import { hex, type Report } from '../fault';
import type { NumberKind, SampleGrid, ViewType } from '../shader';
import { Aspect, ImageType, Swizzle } from '../vulkan/constants';
import { textureFormat } from './format-codes';
import type { Format } from './formats';
import { sampleGridOf, SINGLE_SAMPLE, type ImageLayout } from './layout';

export const HEADER_SIZE = 32;

const Version = { Buffer: 0, PitchWithColorKey: 1, Pitch: 2 } as const;
const VIEW_TYPES: ViewType[] = ['1d', '2d', '3d', 'cube', '1dArray', '2dArray', 'buffer', '2d', 'cubeArray'];
const Source = { Zero: 0, FirstChannel: 2, IntegerOne: 6 } as const;
const CUBE_FACES = 6;
const PITCH_UNIT = 32;

export interface TextureHeader {
  address: number;
  type: ViewType;
  /** Of a buffer, only the format and width mean anything. */
  layout: ImageLayout;
  kind: NumberKind;
  aspect: number;
  swizzle: number[];
  firstLevel: number;
  levels: number;
  isNormalized: boolean;
  /** Set if `layout` is the larger image that a multisampled one is stored as. */
  sampleGrid?: SampleGrid;
}

export function addressInHeader([, low = 0, high = 0]: Uint32Array): number {
  return bits(high, 0, 16) * 2 ** 32 + low;
}

export function samplesInHeader(words: Uint32Array): SampleGrid {
  return sampleGridOf(bits(words[7] ?? 0, 8, 4));
}

/** Undefined for a header that describes nothing. */
export function decodeHeader(words: Uint32Array, report: Report): TextureHeader | undefined {
  const [formats = 0, , addressHigh = 0, tiling = 0, across = 0, down = 0, tuning = 0, view = 0] = words;
  const [code, numeric] = [bits(formats, 0, 7), bits(formats, 7, 3)];
  const format = textureFormat(code, numeric, bits(across, 22, 1) === 1);
  const version = bits(addressHigh, 21, 3);
  const isPitch = version === Version.Pitch || version === Version.PitchWithColorKey;
  const type = version === Version.Buffer ? 'buffer' : isPitch ? '2d' : VIEW_TYPES[bits(across, 23, 4)];
  if (code !== 0 && !format) report(`texture format ${hex(code)} of type ${numeric}`);
  if (!format || !type) return undefined;

  if (bits(tuning, 6, 13) || bits(view, 12, 12)) report("a texture's own level bias and clamp");

  const width = bits(across, 0, 16) + (type === 'buffer' ? bits(tiling, 0, 16) * 0x10000 : 0) + 1;
  const height = type.startsWith('1d') ? 1 : bits(down, 0, 16) + 1;
  const count = bits(down, 16, 14) + 1;
  const depth = type === '3d' ? count : 1;
  const layers = (type.endsWith('Array') ? count : 1) * (type.startsWith('cube') ? CUBE_FACES : 1);
  if (type.startsWith('cube') && width !== height) return undefined;
  const samples = type.startsWith('2d') && !isPitch ? samplesInHeader(words) : SINGLE_SAMPLE;
  const mostLevels = isPitch || samples !== SINGLE_SAMPLE ? 1 : 32 - Math.clz32(Math.max(width, height, depth));
  const levels = Math.min(bits(tiling, 28, 4) + 1, mostLevels);
  const firstLevel = Math.min(bits(view, 0, 4), levels - 1);

  const sources = [19, 22, 25, 28].map((shift) => bits(formats, shift, 3));
  const aspect = aspectOf(format, sources);
  return {
    address: addressInHeader(words),
    type,
    layout: {
      format,
      type: type === '3d' ? ImageType.ThreeD : type.startsWith('1d') ? ImageType.OneD : ImageType.TwoD,
      width,
      height,
      depth,
      layers,
      levels,
      samples,
      pitch: isPitch ? Math.max(bits(tiling, 0, 16), 1) * PITCH_UNIT : 0,
      blockHeightLog2: bits(tiling, 3, 3),
      blockDepthLog2: bits(tiling, 6, 3),
    },
    kind: aspect === Aspect.Stencil ? 'uint' : format.kind,
    aspect,
    swizzle: sources.map((source) => swizzleOf(format, source)),
    firstLevel,
    levels: Math.max(Math.min(bits(view, 4, 4) + 1, levels) - firstLevel, 1),
    isNormalized: bits(down, 31, 1) === 1,
  };
}

/** A view shows depth or stencil, never both: whichever the first component takes. */
function aspectOf({ aspects, channels }: Format, [first = 0]: number[]): number {
  if (aspects !== (Aspect.Depth | Aspect.Stencil)) return aspects;
  return channels[first - Source.FirstChannel]?.name === 'S' ? Aspect.Stencil : Aspect.Depth;
}

function swizzleOf({ aspects, channels }: Format, source: number): number {
  if (source < Source.FirstChannel) return Swizzle.Zero;
  if (source >= Source.IntegerOne) return Swizzle.One;
  if (aspects !== Aspect.Color) return Swizzle.R;
  const index = source - Source.FirstChannel;
  const named = 'RGBA'.indexOf(channels[index]?.name ?? '?');
  return Swizzle.R + (named < 0 ? index : named);
}
