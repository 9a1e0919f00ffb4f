import { readFileSync, statSync } from 'node:fs';
import { reasonOf } from '../errors';
import { ScriptError } from './script-error';

const MAX_FILE_SIZE = 16 * 1024 * 1024;

export function readSmallFile(file: string): Uint8Array {
  try {
    if (statSync(file).size <= MAX_FILE_SIZE) return readFileSync(file);
  } catch (error) {
    throw new ScriptError(`cannot read ${file}: ${reasonOf(error)}`);
  }
  throw new ScriptError(`cannot read ${file}: it is larger than 16 MiB`);
}
