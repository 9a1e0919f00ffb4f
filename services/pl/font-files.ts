// The openly licensed fonts that stand in for the console's.
import { existsSync, readFileSync } from 'node:fs';
import { SharedFontType } from '#horizon/sysmodules/pl/sysmodule';

export interface FontFile {
  path: string;
  debianPackage: string;
  /** Its place in the shared memory, which is the same whichever font a program asks for first. */
  offset: number;
}

/** On the console each font follows a header of this size, which clients skip. */
const HEADER_SIZE = 8;
const SLOT_SIZE = 0x800000;

const LATIN_AND_JAPANESE: FontFile = {
  path: '/usr/share/fonts/truetype/vlgothic/VL-PGothic-Regular.ttf',
  debianPackage: 'fonts-vlgothic',
  offset: HEADER_SIZE,
};

const CHINESE_AND_KOREAN: FontFile = {
  path: '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc',
  debianPackage: 'fonts-wqy-microhei',
  offset: SLOT_SIZE + HEADER_SIZE,
};

export const FONT_FILES: ReadonlyMap<number, FontFile> = new Map([
  [SharedFontType.Standard, LATIN_AND_JAPANESE],
  [SharedFontType.ChineseSimplified, CHINESE_AND_KOREAN],
  [SharedFontType.ExtendedChineseSimplified, CHINESE_AND_KOREAN],
  [SharedFontType.ChineseTraditional, CHINESE_AND_KOREAN],
  [SharedFontType.Korean, CHINESE_AND_KOREAN],
  [SharedFontType.NintendoExtended, LATIN_AND_JAPANESE],
]);

const COLLECTION_TAG = 'ttcf';
const FIRST_DIRECTORY_POINTER = 12;
const TABLE_COUNT_OFFSET = 4;
const DIRECTORY_HEADER_SIZE = 12;
const DIRECTORY_ENTRY_SIZE = 16;

/** A plain TrueType font, since not every client can open a collection. */
export function readFont({ path, debianPackage }: FontFile): Uint8Array {
  if (!existsSync(path)) throw new Error(`${path} is missing: install the Debian package ${debianPackage}`);
  const data = readFileSync(path);
  if (data.toString('latin1', 0, COLLECTION_TAG.length) !== COLLECTION_TAG) return data;
  // A collection's tables are addressed from the start of the file, so only the first font's directory has to move.
  const directory = data.readUInt32BE(FIRST_DIRECTORY_POINTER);
  const size = DIRECTORY_HEADER_SIZE + data.readUInt16BE(directory + TABLE_COUNT_OFFSET) * DIRECTORY_ENTRY_SIZE;
  return data.copyWithin(0, directory, directory + size);
}
