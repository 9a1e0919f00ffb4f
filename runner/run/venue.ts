// Where suites and sweeps have their runs done: on this machine, or on a farm. Judging them is the same for both.
import { randomBytes } from 'node:crypto';
import { Outcome } from '#proto/console';
import { startNatsServer } from '../console/nats-server';
import { ConsolePool, sideBySide } from '../console/pool';
import { Processes } from '../console/processes';
import type { Draft } from '../options/group';
import { execute } from './execute';
import { prepareJob, type Job } from './job';
import type { RunResult } from './result';

export interface Run {
  job: Job;
  timeoutNs: number;
  runFolder: string;
}

/** Runs that are done at once, on one ldn air. */
export interface Assignment {
  name: string;
  runs: Run[];
}

/** `request` is known only where the run was done. */
export type RunEnd = { result: RunResult; request?: Draft } | { error: Error };

/** The run folders of an assignment are filled. */
export interface Delivery {
  ends: RunEnd[];
  wallTimeMs: number;
  farm?: { worker: string; isCached: boolean };
}

/** Gives what was wrong with the assignment of this index, which a farm keeps in the case's history. */
export type Judge = (index: number, delivery: Delivery) => string[];

export interface Venue {
  /** Calls `judge` once for each assignment, in any order. */
  run(assignments: Assignment[], judge: Judge): Promise<void>;
  close(): Promise<void>;
}

/** Gives the flags with which consoles meet on an air of their own. */
async function withAir<T>(use: (flags: string[]) => Promise<T>): Promise<T> {
  const processes = new Processes();
  try {
    const token = `s${randomBytes(24).toString('hex')}`;
    const url = await startNatsServer(processes, token);
    return await use(['--nats', url.replace('//', `//${token}@`), '--air', 'case']);
  } finally {
    await processes.stopAll();
  }
}

async function runOne(pool: ConsolePool, { job, timeoutNs, runFolder }: Run, signal?: AbortSignal): Promise<RunEnd> {
  try {
    const request = prepareJob(job, runFolder);
    const result = await pool.use((console) => {
      signal?.throwIfAborted();
      const stop = (): void => console.end({ outcome: Outcome.STOPPED, cause: 'it is no longer wanted', detail: '' });
      signal?.addEventListener('abort', stop);
      return execute(console, { request, timeoutNs }).finally(() => signal?.removeEventListener('abort', stop));
    });
    return { result, request };
  } catch (error) {
    return { error: error as Error };
  }
}

export async function runTogether(pool: ConsolePool, runs: Run[], signal?: AbortSignal): Promise<Delivery> {
  const start = performance.now();
  const runAll = (flags: string[]): Promise<RunEnd[]> =>
    Promise.all(
      runs.map((run) => runOne(pool, { ...run, job: { ...run.job, flags: [...run.job.flags, ...flags] } }, signal)),
    );
  const ends = await (runs.length > 1 ? withAir(runAll) : runAll([]));
  return { ends, wallTimeMs: Math.round(performance.now() - start) };
}

export class LocalVenue implements Venue {
  private readonly pool = new ConsolePool();

  /** So many assignments are done side by side. */
  constructor(private readonly jobs: number) {}

  async run(assignments: Assignment[], judge: Judge): Promise<void> {
    await sideBySide([...assignments.entries()], this.jobs, async ([index, { runs }]) =>
      judge(index, await runTogether(this.pool, runs)),
    );
  }

  close(): Promise<void> {
    return this.pool.stop();
  }
}
