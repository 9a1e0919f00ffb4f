// The codes by which Maxwell names the formats of formats.ts.
import { findFormat, formatNamed, type Format } from './formats';

/** An X stands for an alpha channel that is stored, but never written or read. */
const COLOR_TARGETS: Record<number, string> = {
  0xc0: 'R32G32B32A32 float',
  0xc1: 'R32G32B32A32 sint',
  0xc2: 'R32G32B32A32 uint',
  0xc3: 'R32G32B32X32 float',
  0xc4: 'R32G32B32X32 sint',
  0xc5: 'R32G32B32X32 uint',
  0xc6: 'R16G16B16A16 unorm',
  0xc7: 'R16G16B16A16 snorm',
  0xc8: 'R16G16B16A16 sint',
  0xc9: 'R16G16B16A16 uint',
  0xca: 'R16G16B16A16 float',
  0xcb: 'R32G32 float',
  0xcc: 'R32G32 sint',
  0xcd: 'R32G32 uint',
  0xce: 'R16G16B16X16 float',
  0xcf: 'B8G8R8A8 unorm',
  0xd0: 'B8G8R8A8 srgb',
  0xd1: 'R10G10B10A2 unorm',
  0xd2: 'R10G10B10A2 uint',
  0xd5: 'R8G8B8A8 unorm',
  0xd6: 'R8G8B8A8 srgb',
  0xd7: 'R8G8B8A8 snorm',
  0xd8: 'R8G8B8A8 sint',
  0xd9: 'R8G8B8A8 uint',
  0xda: 'R16G16 unorm',
  0xdb: 'R16G16 snorm',
  0xdc: 'R16G16 sint',
  0xdd: 'R16G16 uint',
  0xde: 'R16G16 float',
  0xdf: 'B10G10R10A2 unorm',
  0xe0: 'R11G11B10 float',
  0xe3: 'R32 sint',
  0xe4: 'R32 uint',
  0xe5: 'R32 float',
  0xe6: 'B8G8R8X8 unorm',
  0xe7: 'B8G8R8X8 srgb',
  0xe8: 'B5G6R5 unorm',
  0xe9: 'B5G5R5A1 unorm',
  0xea: 'R8G8 unorm',
  0xeb: 'R8G8 snorm',
  0xec: 'R8G8 sint',
  0xed: 'R8G8 uint',
  0xee: 'R16 unorm',
  0xef: 'R16 snorm',
  0xf0: 'R16 sint',
  0xf1: 'R16 uint',
  0xf2: 'R16 float',
  0xf3: 'R8 unorm',
  0xf4: 'R8 snorm',
  0xf5: 'R8 sint',
  0xf6: 'R8 uint',
  0xf8: 'B5G5R5X1 unorm',
  0xf9: 'R8G8B8X8 unorm',
  0xfa: 'R8G8B8X8 srgb',
  0xfb: 'B5G5R5X1 unorm',
};

const DEPTH_TARGETS: Record<number, string> = {
  0x0a: 'Z32 float',
  0x13: 'Z16 unorm',
  0x14: 'S8Z24 unorm',
  0x15: 'Z24S8 unorm',
  0x16: 'Z24S8 unorm',
  0x17: 'S8 uint',
  0x19: 'Z32S8X24 float',
};

/** A texture header's R, G, B and A are the channels of these layouts in order, whatever their names. */
const TEXTURES: Record<number, string> = {
  0x01: 'R32G32B32A32',
  0x02: 'R32G32B32',
  0x03: 'R16G16B16A16',
  0x04: 'R32G32',
  0x06: 'ETC2 RGB',
  0x07: 'R8G8B8A8',
  0x08: 'R8G8B8A8',
  0x09: 'R10G10B10A2',
  0x0a: 'ETC2 RGBA1',
  0x0b: 'ETC2 RGBA',
  0x0c: 'R16G16',
  0x0f: 'R32',
  0x10: 'BC6S',
  0x11: 'BC6U',
  0x12: 'A4R4G4B4',
  0x13: 'A1B5G5R5',
  0x14: 'B5G5R5A1',
  0x15: 'B5G6R5',
  0x17: 'BC7',
  0x18: 'R8G8',
  0x19: 'EAC R',
  0x1a: 'EAC RG',
  0x1b: 'R16',
  0x1d: 'R8',
  0x1e: 'G4R4',
  0x20: 'R9G9B9E5',
  0x21: 'R11G11B10',
  0x24: 'BC1',
  0x25: 'BC2',
  0x26: 'BC3',
  0x27: 'BC4',
  0x28: 'BC5',
  0x40: 'ASTC 4x4',
  0x41: 'ASTC 5x5',
  0x42: 'ASTC 6x6',
  0x44: 'ASTC 8x8',
  0x45: 'ASTC 10x10',
  0x46: 'ASTC 12x12',
  0x50: 'ASTC 5x4',
  0x51: 'ASTC 6x5',
  0x52: 'ASTC 8x6',
  0x53: 'ASTC 10x8',
  0x54: 'ASTC 12x10',
  0x55: 'ASTC 8x5',
  0x56: 'ASTC 10x5',
  0x57: 'ASTC 10x6',
};

const DEPTH_TEXTURES: Record<number, string> = {
  0x05: 'Z32S8X24 float',
  0x0d: 'Z24S8 unorm',
  0x0e: 'S8Z24 unorm',
  0x29: 'S8Z24 unorm',
  0x2a: 'Z24S8 unorm',
  0x2b: 'Z24S8 unorm',
  0x2f: 'Z32 float',
  0x30: 'Z32S8X24 float',
  0x3a: 'Z16 unorm',
};

const ATTRIBUTES: Record<number, string> = {
  0x01: 'R32G32B32A32',
  0x02: 'R32G32B32',
  0x03: 'R16G16B16A16',
  0x04: 'R32G32',
  0x05: 'R16G16B16',
  0x0a: 'R8G8B8A8',
  0x0f: 'R16G16',
  0x12: 'R32',
  0x13: 'R8G8B8',
  0x18: 'R8G8',
  0x1b: 'R16',
  0x1d: 'R8',
  0x30: 'R10G10B10A2',
  0x31: 'R11G11B10',
};

const TEXTURE_NUMERICS = ['none', 'snorm', 'unorm', 'sint', 'uint', 'snorm', 'unorm', 'float'];
const ATTRIBUTE_NUMERICS = ['none', 'snorm', 'unorm', 'sint', 'uint', 'uscaled', 'sscaled', 'float'];

/** For the 3D engine's colour targets and the 2D engine's surfaces. */
export function colorTargetFormat(code: number): { format: Format; hasAlpha: boolean } | undefined {
  const name = COLOR_TARGETS[code];
  return name ? { format: formatNamed(name.replace('X', 'A')), hasAlpha: name.includes('A') } : undefined;
}

export function depthTargetFormat(code: number): Format | undefined {
  return findFormat(DEPTH_TARGETS[code] ?? '');
}

export function textureFormat(code: number, type: number, isSrgb: boolean): Format | undefined {
  const srgb = isSrgb ? findFormat(`${TEXTURES[code]} srgb`) : undefined;
  return srgb ?? findFormat(DEPTH_TEXTURES[code] ?? `${TEXTURES[code]} ${TEXTURE_NUMERICS[type]}`);
}

export function attributeFormat(code: number, type: number, swapsRedAndBlue: boolean): Format | undefined {
  const layout = swapsRedAndBlue ? ATTRIBUTES[code]?.replace(/^R(.+)B/, 'B$1R') : ATTRIBUTES[code];
  return findFormat(`${layout} ${ATTRIBUTE_NUMERICS[type]}`);
}
