import { readFileSync, statSync } from 'node:fs';
import { ScriptError } from './script-error';

const MAX_FILE_SIZE = 16 * 1024 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function readSmallFile(file: string): Uint8Array {
  try {
    if (statSync(file).size <= MAX_FILE_SIZE) return readFileSync(file);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new ScriptError(`cannot read ${file}: ${CAUSES[code] ?? message}`);
  }
  throw new ScriptError(`cannot read ${file}: it is larger than 16 MiB`);
}
