import { closeSync, openSync, statfsSync, unlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { writeWholeFile } from '#mesh/whole-file';
import { ConsoleError, reasonOf } from '../errors';
import type { RunResult } from './result';

const RESERVED_SIZE = 64 << 10;
/** As Node and Atoll's own processes put it. */
const OUT_OF_ROOM = /ENOSPC|EDQUOT|no space left on device|the disk is full/;

/** Writes result.json and crash.txt. It holds room for them from the start of a run, which may fill the disk. */
export class ResultWriter {
  /** A file without a name, so that a kill leaves nothing of it. */
  private reserve: number | undefined;

  constructor(private readonly folder: string) {
    const file = path.join(folder, 'result.json.part');
    try {
      this.reserve = openSync(file, 'w');
      unlinkSync(file);
      writeFileSync(this.reserve, new Uint8Array(RESERVED_SIZE));
    } catch {
      // What there was is held, and the run meets the same error at once.
    }
  }

  /** Returns the result as it was written, which says so if the disk is full. */
  write(given: RunResult): RunResult {
    const result = this.withDiskInMind(given);
    if (this.reserve !== undefined) closeSync(this.reserve);
    try {
      if (result.outcome === 'crashed')
        writeWholeFile(path.join(this.folder, 'crash.txt'), `${result.cause}\n${result.detail}\n`);
      writeWholeFile(path.join(this.folder, 'result.json'), `${JSON.stringify(result, undefined, 2)}\n`);
    } catch (error) {
      throw new ConsoleError(
        `the run ended as ${result.outcome}, but its result cannot be written: ${reasonOf(error)}`,
      );
    }
    return result;
  }

  /** Whichever process meets a full disk first ends the run, each in its own words. */
  private withDiskInMind(result: RunResult): RunResult {
    const { outcome, cause, detail, warnings } = result;
    const full = `the disk of ${this.folder} is full`;
    if (outcome === 'error' && OUT_OF_ROOM.test(cause + detail)) return { ...result, cause: full, detail: '' };
    return this.isDiskFull() ? { ...result, warnings: [...warnings, `${full}, so files may be cut short`] } : result;
  }

  private isDiskFull(): boolean {
    try {
      const { blocks, bavail } = statfsSync(this.folder);
      return blocks > 0 && bavail === 0;
    } catch {
      // Writing the result will say what has become of the folder.
      return false;
    }
  }
}
