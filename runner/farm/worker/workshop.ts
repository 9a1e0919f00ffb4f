// Does jobs on this machine's consoles, each in a folder of its own that is gone before the next one starts.
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statfsSync, statSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { JobEnd, RunFacts, type FarmJob, type RunFolder } from '#proto/farm';
import { NetworkMode } from '#proto/network';
import { ConsolePool, sideBySide } from '../../console/pool';
import { reasonOf, UsageError } from '../../errors';
import type { RunResult } from '../../run/result';
import { runTogether, type RunEnd } from '../../run/venue';
import { formatSize, GIB, MIB } from '../sizes';
import { resultFor, type Farm } from '../store/farm';
import { Shelf } from '../store/shelf';
import { packRun } from './pack-run';
import { JobUnpacker, type UnpackedRun } from './unpack-job';
import type { Performance, Performer } from './worker';

const FOLDER_PREFIX = 'atoll-worker-';
/** A worker touches its folder with every heartbeat, so one this old is a dead worker's. */
const ABANDONED_AFTER_MS = 3_600_000;
const SHELF_SIZE = 4 * GIB;
/** With less room, no job is taken. */
const LEAST_ROOM = 64 * MIB;
/** With less room after a run, its guest may have met a full card that it would not have met elsewhere. */
const FULL_DISK = MIB;
const MAX_CONSOLES = 8;
const KEPT_CHARACTERS = 1000;

interface Sent {
  facts: RunFacts;
  folder: RunFolder;
}

function failed(error: Error): Sent {
  const failure = { message: error.message.slice(0, KEPT_CHARACTERS), isUsage: error instanceof UsageError };
  return { facts: { ...RunFacts.create(), failure }, folder: { folder: undefined, fixtures: undefined } };
}

/** A time-out depends on the machine's load, and so does a process that died without a fault that kills it. */
function isRepeatable({ outcome, restarts, faults }: RunResult): boolean {
  return outcome !== 'timeout' && outcome !== 'error' && (faults.length > 0 || Object.keys(restarts).length === 0);
}

/** What went wrong with the machine or with Atoll, and might not on another worker. */
function mishapOf(end: RunEnd): string[] {
  if ('error' in end) return end.error instanceof UsageError ? [] : [end.error.message];
  return end.result.outcome === 'error' ? [end.result.cause] : [];
}

/** A copy that did not fit is removed, so the disk no longer shows it. */
function lackedRoom(end: RunEnd): boolean {
  return 'error' in end && /no space left|quota exceeded/i.test(end.error.message);
}

function removeAbandoned(parent: string): void {
  for (const name of readdirSync(parent).filter((one) => one.startsWith(FOLDER_PREFIX))) {
    const folder = path.join(parent, name);
    try {
      if (Date.now() - statSync(folder).mtimeMs > ABANDONED_AFTER_MS) rmSync(folder, { recursive: true });
    } catch {
      // It is another user's.
    }
  }
}

export class Workshop implements Performer {
  private readonly pool = new ConsolePool();
  private readonly root: string;
  private readonly shelf: Shelf;
  /** When each job that is being done started, by its folder. */
  private readonly startsMs = new Map<string, number>();
  private jobCount = 0;

  constructor(
    parent: string,
    private readonly net: NetworkMode,
  ) {
    try {
      mkdirSync(parent, { recursive: true });
      removeAbandoned(parent);
      this.root = mkdtempSync(path.resolve(parent, FOLDER_PREFIX));
    } catch (error) {
      throw new UsageError(`cannot work in ${parent}: ${reasonOf(error)}`);
    }
    this.shelf = new Shelf(path.join(this.root, 'shelf'));
  }

  async warmUp(consoles: number): Promise<void> {
    const launch = (): Promise<void> => this.pool.use(async (console) => console.launchUsualSysmodules());
    await Promise.all(Array.from({ length: consoles }, launch));
  }

  trouble(): string {
    utimesSync(this.root, new Date(), new Date());
    if (this.room() < LEAST_ROOM) this.trimShelf(0);
    return this.room() < LEAST_ROOM ? `its disk is full: ${this.root} needs ${formatSize(LEAST_ROOM)} free` : '';
  }

  async perform(farm: Farm, job: FarmJob, signal: AbortSignal): Promise<Performance> {
    const folder = path.join(this.root, `job-${++this.jobCount}`);
    this.startsMs.set(folder, performance.now());
    try {
      return await this.performIn(folder, farm, job, signal);
    } finally {
      rmSync(folder, { recursive: true, force: true });
      this.startsMs.delete(folder);
      this.trimShelf(SHELF_SIZE);
    }
  }

  async close(): Promise<void> {
    await this.pool.stop();
    rmSync(this.root, { recursive: true, force: true });
  }

  private async performIn(folder: string, farm: Farm, job: FarmJob, signal: AbortSignal): Promise<Performance> {
    if (job.runs.length > MAX_CONSOLES) throw new Error(`a job has at most ${MAX_CONSOLES} consoles`);
    const unpacker = new JobUnpacker(farm.unpacker(job.generation), this.shelf, this.net);
    const unpacked = await sideBySide([...job.runs.entries()], 1, ([index, run]) =>
      unpacker.run(run, path.join(folder, String(index))).catch(keepRefusal),
    );
    const runs = unpacked.filter((run): run is UnpackedRun => !(run instanceof Error));
    const { ends, wallTimeMs } = await runTogether(this.pool, runs, signal);
    signal.throwIfAborted();
    if (this.room() < FULL_DISK || ends.some(lackedRoom)) throw new Error(`the disk of ${this.root} filled up`);

    const sent = await sideBySide([...unpacked.entries()], 1, async ([index, run]): Promise<Sent> => {
      if (run instanceof Error) return failed(run);
      const end = ends[runs.indexOf(run)] as RunEnd;
      if ('error' in end) return failed(end.error);
      const packed = await packRun(farm.packer(job.generation), run, end.request).catch(keepRefusal);
      if (packed instanceof Error) return failed(packed);
      const { outcome, cause, digest } = end.result;
      const { frameHash } = packed;
      return {
        facts: { outcome, cause: cause.slice(0, KEPT_CHARACTERS), digest, frameHash, failure: undefined },
        folder: { folder: packed.folder, fixtures: job.runs[index]?.fixtures },
      };
    });
    const result = resultFor(job, { end: JobEnd.RAN, wallTimeMs, runs: sent.map(({ facts }) => facts) });
    return {
      result: { ...result, folders: sent.map((one) => one.folder) },
      mishap: ends.flatMap(mishapOf).join('; '),
      isRepeatable:
        job.runs.every(({ net }) => net === NetworkMode.OFF) &&
        sent.every(({ facts }) => !facts.failure) &&
        ends.every((end) => 'result' in end && isRepeatable(end.result)),
    };
  }

  private trimShelf(size: number): void {
    this.shelf.trim(size, Math.min(...this.startsMs.values()));
  }

  private room(): number {
    const { bavail, bsize } = statfsSync(this.root);
    return bavail * bsize;
  }
}

/** What is wrong with a run itself is its result. */
function keepRefusal(error: unknown): UsageError {
  if (error instanceof UsageError) return error;
  throw error;
}
