// Finds the fonts of libnx's text console, by the PrintConsole structures among a program's variables.
import { viewOf } from '#horizon/binary/codec';
import { Permission } from '#horizon/svc/memory';
import type { ConsoleFont } from '#proto/text_console';
import type { Process } from '../objects/process';
import { peek } from './memory';

/** libnx's own variables lie early, and reading a large bss would make the host provide memory for it. */
const SEARCHED_SIZE = 2 << 20;
const MAX_FONTS = 4;
const SCREEN_WIDTH = 1280;
const GLYPH_SIZES = [16, 8];
const CODE_COUNT = 256;
const SPACE = 0x20;
const LETTER = 0x41;

/** Offsets in a PrintConsole. An early one has no tile size, and one or two buffers before its number of columns. */
const At = { FirstCode: 8, GlyphCount: 10, TileWidth: 12, TileHeight: 14, End: 56 } as const;
const COLUMN_COUNT_OFFSETS = [40, 48];

function isBlank({ glyphs, glyphSize, firstCode }: ConsoleFont, code: number): boolean {
  const size = glyphSize ** 2 / 8;
  return (
    code < firstCode || glyphs.subarray((code - firstCode) * size, (code - firstCode + 1) * size).every((byte) => !byte)
  );
}

function fontsAt(process: Process, variables: DataView, at: number): ConsoleFont[] {
  const word = (offset: number): number => variables.getUint16(at + offset, true);
  const [firstCode, glyphCount, tileSize] = [word(At.FirstCode), word(At.GlyphCount), word(At.TileWidth)];
  const sizes = tileSize
    ? [tileSize]
    : COLUMN_COUNT_OFFSETS.map((offset) => SCREEN_WIDTH / variables.getUint32(at + offset, true));
  const cellSize = sizes.find((size) => GLYPH_SIZES.includes(size));
  if (firstCode + glyphCount > CODE_COUNT || word(At.TileHeight) !== tileSize || !cellSize) return [];
  const address = Number(variables.getBigUint64(at, true));
  // A renderer may draw small glyphs at twice their size.
  return GLYPH_SIZES.filter((glyphSize) => glyphSize <= cellSize)
    .map((glyphSize) => ({ glyphSize, cellSize, firstCode, size: (glyphCount * glyphSize ** 2) / 8 }))
    .filter(({ size }) => process.memory.canRead(address, size))
    .map(({ size, ...font }) => ({ ...font, glyphs: peek(process, address, size) }))
    .filter((font) => isBlank(font, SPACE) && !isBlank(font, LETTER));
}

function variablesOf(process: Process): DataView[] {
  return process.modules.flatMap(({ address, size }) => {
    const data = process.pageTable
      .blocksWithin(address, size)
      .find(({ value }) => value.permission === Permission.ReadWrite);
    return data ? [viewOf(peek(process, data.start, Math.min(address + size - data.start, SEARCHED_SIZE)))] : [];
  });
}

export function findConsoleFonts(process: Process): ConsoleFont[] {
  if (process.options.role !== 'application') return [];
  const found: ConsoleFont[] = [];
  const isKnown = (font: ConsoleFont): boolean =>
    found.some(({ glyphs, cellSize }) => cellSize === font.cellSize && Buffer.compare(glyphs, font.glyphs) === 0);
  for (const variables of variablesOf(process)) {
    for (let at = 0; at + At.End <= variables.byteLength && found.length < MAX_FONTS; at += 8) {
      const glyphCount = variables.getUint16(at + At.GlyphCount, true);
      if (glyphCount <= LETTER - SPACE || glyphCount > CODE_COUNT) continue;
      found.push(...fontsAt(process, variables, at).filter((font) => !isKnown(font)));
    }
  }
  return found;
}
