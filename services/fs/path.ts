import { FsResult } from '#horizon/results/fs';
import { MAX_PATH_LENGTH } from '#horizon/sysmodules/fs/file-system';

/** The names from a volume's root down to an entry. None is empty, `.` or `..`, or holds a slash. */
export type Path = readonly string[];

/** What no file system of the console allows. */
export const RESERVED_CHARACTER = /[:*?<>|\\]/;

/** Stands for bytes that were not UTF-8. */
const REPLACEMENT_CHARACTER = '\uFFFD';

export function parsePath(text: string): Path {
  if (Buffer.byteLength(text) > MAX_PATH_LENGTH) throw FsResult.TooLongPath;
  if (!text.startsWith('/') || text.includes(REPLACEMENT_CHARACTER)) throw FsResult.InvalidPathFormat;
  if (RESERVED_CHARACTER.test(text)) throw FsResult.InvalidCharacter;
  const names: string[] = [];
  for (const name of text.split('/')) {
    if (name === '..') {
      if (names.pop() === undefined) throw FsResult.DirectoryUnobtainable;
    } else if (name !== '' && name !== '.') names.push(name);
  }
  return names;
}
