// How the console's two kinds of writable file system differ.
import type { Result } from '#horizon/result';
import { FsResult } from '#horizon/results/fs';
import { RESERVED_CHARACTER } from '../path';

export interface Format {
  /** Names that fold to the same text name the same entry. */
  fold(name: string): string;
  /** Why no entry can have this name, if none can. */
  objectionTo(name: string): Result | undefined;
  readonly maxNameLength: number;
  /** Every entry takes whole blocks, and at least one. */
  readonly blockSize: number;
  readonly fullResult: Result;
}

// eslint-disable-next-line no-control-regex
const RESERVED_IN_FAT = /["\x01-\x1f]/;
const ASCII = /^[ -~]*$/;

/** FAT's table maps one character to one, so ß stays as it is. */
function upperCase(character: string): string {
  const upper = character.toUpperCase();
  return upper.length === character.length ? upper : character;
}

export const EXFAT: Format = {
  fold: (name) => (ASCII.test(name) ? name.toUpperCase() : name.split('').map(upperCase).join('')),
  objectionTo(name) {
    if (RESERVED_CHARACTER.test(name) || RESERVED_IN_FAT.test(name)) return FsResult.InvalidCharacter;
    return name.length > this.maxNameLength ? FsResult.TooLongPath : undefined;
  },
  maxNameLength: 255,
  blockSize: 0x8000,
  fullResult: FsResult.NotEnoughFreeSpaceSdCard,
};

export const SAVE_DATA: Format = {
  fold: (name) => name,
  objectionTo(name) {
    if (RESERVED_CHARACTER.test(name)) return FsResult.InvalidCharacter;
    return Buffer.byteLength(name) > this.maxNameLength ? FsResult.TooLongPath : undefined;
  },
  maxNameLength: 64,
  blockSize: 0x4000,
  fullResult: FsResult.NotEnoughFreeSpace,
};
