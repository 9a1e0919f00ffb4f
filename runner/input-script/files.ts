import { reasonOf } from '../errors';
import { readSmallFile as read } from '../small-file';
import { ScriptError } from './script-error';

export function readSmallFile(file: string): Uint8Array {
  try {
    return read(file);
  } catch (error) {
    throw new ScriptError(`cannot read ${file}: ${reasonOf(error)}`);
  }
}
