import { createHash, randomBytes } from 'node:crypto';
import path from 'node:path';
import { startNatsServer } from '../console/nats-server';
import type { ConsolePool } from '../console/pool';
import { Processes } from '../console/processes';
import { execute } from '../run/execute';
import { prepareJob } from '../run/job';
import type { RunResult } from '../run/result';
import { checkExpectations } from './expect';
import { Goldens, type Failure } from './goldens';
import type { Case, Part } from './load';

export interface PartReport {
  console: string;
  runFolder: string;
  /** Absent if the run could not be started. */
  result?: RunResult;
  failures: Failure[];
  updated: string[];
}

export interface CaseReport extends Omit<Case, 'parts'> {
  passed: boolean;
  wallTimeMs: number;
  runs: PartReport[];
}

export interface CaseContext {
  pool: ConsolePool;
  /** Run folders go into its cases/. */
  outFolder: string;
  /** Present for --update: the goldens that have been seen to so far. */
  written?: Set<string> | undefined;
}

/** Readable, and different for different names. */
function folderName(name: string): string {
  const words = name.toLowerCase().match(/[a-z\d]+/g) ?? [];
  return [words.join('-').slice(0, 60), createHash('sha256').update(name).digest('hex').slice(0, 6)]
    .filter(Boolean)
    .join('-');
}

async function runPart(
  part: Part,
  runFolder: string,
  flags: string[],
  { pool, written }: CaseContext,
): Promise<PartReport> {
  const goldens = new Goldens(runFolder, written);
  const report = { console: part.name, runFolder, updated: goldens.updated };
  try {
    const request = prepareJob({ ...part.job, flags: [...part.job.flags, ...flags] }, runFolder);
    const result = await pool.use((console) => execute(console, { request, timeoutNs: part.timeoutNs }));
    return { ...report, result, failures: checkExpectations(part.expect, result, runFolder, goldens) };
  } catch (error) {
    return { ...report, failures: [{ message: (error as Error).message }] };
  }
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

export async function runCase({ parts, ...identity }: Case, context: CaseContext): Promise<CaseReport> {
  const start = performance.now();
  const folder = path.resolve(context.outFolder, 'cases', folderName(identity.name));
  const folderOf = ({ name }: Part, index: number): string =>
    name ? path.join(folder, `${index + 1}-${folderName(name)}`) : folder;
  const runAll = (flags: string[]): Promise<PartReport[]> =>
    Promise.all(parts.map((part, index) => runPart(part, folderOf(part, index), flags, context)));
  const runs = await (parts.length > 1 ? withAir(runAll) : runAll([]));
  const passed = runs.every(({ failures }) => failures.length === 0);
  return { ...identity, passed, wallTimeMs: Math.round(performance.now() - start), runs };
}
