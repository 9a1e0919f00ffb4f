// Brings a result's run folders to this machine.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { RunRequest } from '#proto/console';
import { JobEnd, type JobResult } from '#proto/farm';
import { RunSettings } from '#proto/settings';
import { ConsoleError, reasonOf, UsageError } from '../../errors';
import { prepareRunFolder } from '../../run/folder';
import { readResult } from '../../run/recording';
import type { Run, RunEnd } from '../../run/venue';
import type { Farm } from '../store/farm';
import { Shelf } from '../store/shelf';

export class RunFolders implements Disposable {
  private root: string | undefined;
  private shelf: Shelf | undefined;

  constructor(private readonly farm: Farm) {}

  /** False if that run left no folder. */
  async fetch({ folders, generation }: JobResult, index: number, target: string): Promise<boolean> {
    const { folder, fixtures } = folders[index] ?? {};
    if (!folder) return false;
    const unpacker = this.farm.unpacker(generation);
    let given: Promise<string> | undefined;
    try {
      await unpacker.folder(
        folder,
        target,
        fixtures && (() => (given ??= this.openShelf().folder(fixtures, unpacker))),
      );
    } catch (error) {
      throw error instanceof ConsoleError ? error : new ConsoleError(`cannot write to ${target}: ${reasonOf(error)}`);
    }
    return true;
  }

  /** Leaves the folder of this run as if it had been done here. */
  async deliver(result: JobResult, index: number, { job, runFolder }: Run): Promise<RunEnd> {
    const { end, reason = '', runs = [] } = result.record ?? {};
    const failure = runs[index]?.failure;
    try {
      const settings = { ...RunSettings.create(), runFolder: path.resolve(runFolder) };
      prepareRunFolder({ ...RunRequest.create(), settings }, [job.app, ...Object.values(job.sd)]);
    } catch (error) {
      return { error: error as Error };
    }
    if (end === JobEnd.SET_ASIDE) return { error: new ConsoleError(`the farm set this case aside: ${reason}`) };
    if (end !== JobEnd.RAN) return { error: new ConsoleError(`this case was not run: ${reason}`) };
    if (failure) return { error: new (failure.isUsage ? UsageError : ConsoleError)(failure.message) };
    const runResult = (await this.fetch(result, index, runFolder)) && readResult(runFolder);
    return runResult ? { result: runResult } : { error: new ConsoleError('the worker sent no result.json') };
  }

  [Symbol.dispose](): void {
    if (this.root) rmSync(this.root, { recursive: true, force: true });
  }

  private openShelf(): Shelf {
    this.root ??= mkdtempSync(path.join(tmpdir(), 'atoll-fixtures-'));
    return (this.shelf ??= new Shelf(this.root));
  }
}
