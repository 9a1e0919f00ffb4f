// `atoll farm status` and `atoll farm health`.
import { hostname } from 'node:os';
import type { WorkerStatus } from '#proto/farm';
import { ConsoleError } from '../errors';
import { Terminal } from '../run/terminal';
import { farmAddress } from './address';
import { networkName } from './network';
import type { AccessOptions } from './options';
import { FarmReader, type SubmissionStatus } from './reader';
import { formatSize } from './sizes';
import { Farm } from './store/farm';

const STATUS_VERSION = 1;
const SHOWN = 10;
const DAY_MS = 24 * 3_600_000;

function table(heads: string[], rows: (string | number)[][]): string {
  const lines = [heads, ...rows.map((row) => row.map(String))];
  const widths = heads.map((_, column) => Math.max(...lines.map((line) => line[column]?.length ?? 0)));
  const format = (line: string[]): string => line.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return `${lines.map((line) => format(line).trimEnd()).join('\n')}\n`;
}

function stateOfWorker({ trouble, isDraining, running }: WorkerStatus): string {
  return trouble || (isDraining ? 'draining' : running.length > 0 ? 'busy' : 'idle');
}

function stateOfSubmission({ isCancelled, tally, done, caseCount }: SubmissionStatus): string {
  if (isCancelled) return 'cancelled';
  if (tally) return `${tally.passed} passed, ${tally.failed} failed, ${tally.cached} from the cache`;
  return done < caseCount ? 'running' : 'not collected';
}

async function gatherStatus(reader: FarmReader) {
  const { settings, storedBytes } = await reader.storage();
  const named = <T extends { net: number }>(one: T): Omit<T, 'net'> & { net: string } => ({
    ...one,
    net: networkName(one.net),
  });
  return {
    version: STATUS_VERSION,
    settings,
    storedBytes,
    workers: (await reader.workers()).map((worker) => ({ ...named(worker), state: stateOfWorker(worker) })),
    queues: (await reader.queues()).map(named),
    submissions: await reader.submissions(SHOWN),
    setAside: (await reader.setAside()).slice(0, SHOWN).map(({ id, reason }) => ({ ...id, reason })),
  };
}

function describe(status: Awaited<ReturnType<typeof gatherStatus>>): string {
  const { settings, storedBytes, workers, queues, submissions, setAside } = status;
  const { build, capacity, keepMs } = settings;
  const keep = keepMs % DAY_MS === 0 ? `${keepMs / DAY_MS} d` : `${keepMs / 1000} s`;
  const stored = `${formatSize(storedBytes)}${capacity ? ` of ${formatSize(capacity)}` : ''}`;
  const section = (heads: string[], rows: (string | number)[][]): string[] => (rows.length ? [table(heads, rows)] : []);
  return [
    `Atoll ${build}; ${stored} stored; results last ${keep}; workers: ${workers.length}\n`,
    ...section(
      ['WORKER', 'ATOLL', 'NET', 'JOBS', 'DONE', 'STATE'],
      workers.map((one) => [one.name, one.build, one.net, `${one.running.length}/${one.slots}`, one.done, one.state]),
    ),
    ...section(
      ['QUEUE', 'NET', 'WAITING', 'LEASED'],
      queues.map((one) => [one.build, one.net, one.waiting, one.leased]),
    ),
    ...section(
      ['SUBMISSION', 'SUITE', 'LABEL', 'DONE', 'STATE'],
      submissions.map((one) => [one.id, one.suite, one.label, `${one.done}/${one.caseCount}`, stateOfSubmission(one)]),
    ),
    ...section(
      ['SET ASIDE', 'CASE', 'REASON'],
      setAside.map((one) => [one.submission, one.name, one.reason]),
    ),
  ].join('\n');
}

export async function status(options: AccessOptions & { json?: boolean }): Promise<void> {
  const reader = new FarmReader(farmAddress(options));
  const found = await gatherStatus(reader).finally(() => reader.close());
  new Terminal().output(options.json ? `${JSON.stringify(found, undefined, 2)}\n` : describe(found));
}

export async function health(options: AccessOptions & { worker?: boolean }): Promise<void> {
  const farm = await Farm.open(farmAddress(options), { patienceMs: 0 });
  try {
    await farm.probe();
    if (!options.worker) return;
    const own = (await farm.workers.list()).filter(({ host }) => host === hostname());
    if (own.length === 0) throw new ConsoleError(`the farm has no worker on ${hostname()}`);
    if (own.every(({ trouble }) => trouble)) throw new ConsoleError(`the worker takes no jobs: ${own[0]?.trouble}`);
  } finally {
    await farm.close();
  }
}
