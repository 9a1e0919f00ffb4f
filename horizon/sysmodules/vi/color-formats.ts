// The NvColorFormats that a display shows, by their low word. The high word is a colour space.

export interface ColorChannel {
  shift: number;
  bits: number;
}

export interface ColorFormat {
  bytesPerPixel: number;
  /** Red, green and blue within a little-endian pixel. */
  channels: [ColorChannel, ColorChannel, ColorChannel];
}

/** @param name lists the channels from the most significant bit down */
function packed(name: string): ColorFormat {
  const parts = [...name.matchAll(/([A-Z])(\d+)/g)].map(([, letter, bits]) => ({ letter, bits: Number(bits) }));
  const bitsFrom = (index: number): number => parts.slice(index).reduce((sum, { bits }) => sum + bits, 0);
  const channel = (wanted: string): ColorChannel => {
    const index = parts.findIndex(({ letter }) => letter === wanted);
    return { shift: bitsFrom(index + 1), bits: bitsFrom(index) - bitsFrom(index + 1) };
  };
  return { bytesPerPixel: bitsFrom(0) / 8, channels: [channel('R'), channel('G'), channel('B')] };
}

export const COLOR_FORMATS: ReadonlyMap<number, ColorFormat> = new Map([
  [0x00532120, packed('A8B8G8R8')],
  [0x0a532120, packed('X8B8G8R8')],
  [0x00d12120, packed('A8R8G8B8')],
  [0x0ad12120, packed('X8R8G8B8')],
  [0x00532020, packed('A2B10G10R10')],
  // NVIDIA calls it R8_G8_B8, in the order of its bytes.
  [0x0a881918, packed('B8G8R8')],
  [0x0a881210, packed('R5G6B5')],
  [0x0a0a1210, packed('B5G6R5')],
  [0x06881810, packed('R5G5B5A1')],
  [0x00531410, packed('A1B5G5R5')],
  [0x00d11410, packed('A1R5G5B5')],
  [0x00531510, packed('A4B4G4R4')],
]);
