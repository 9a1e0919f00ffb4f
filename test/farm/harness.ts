// Farms and their members, started through the atoll command. All end with the file of tests that started them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, vi } from 'vitest';
import { farmAddress } from '../../runner/farm/address';
import { Farm } from '../../runner/farm/store/farm';
import type { CaseReport } from '../../runner/suite/case-report';
import { ATOLL, scratch, type Files } from '../harness/atoll';

/** NATS would read it as a number, if it were not quoted. */
export const TOKEN = '1secret';

export interface Place {
  /** A command that runs the rest of the line somewhere else, such as in a namespace. */
  within?: string[];
  environment?: NodeJS.ProcessEnv;
}

const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

export function atEnd(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

/** Waits for something that must happen; the limit only catches a hang. */
export function until<T>(condition: () => T | Promise<T>, timeout = 120_000) {
  return vi.waitUntil(condition, { timeout, interval: 50 });
}

export function start(command: string[], { within = [], environment }: Place = {}) {
  const env = { ...process.env, ATOLL_FARM_TOKEN: TOKEN, ...environment };
  const child = spawn('setpriv', ['--pdeathsig', 'KILL', ...within, ...command], { cwd: scratch(), env });
  const streams = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (streams[name] += text));
  let hasEnded = false;
  const finished = once(child, 'close').then(([exitCode]) => {
    hasEnded = true;
    return { exitCode: exitCode as number | null, ...streams };
  });
  /** On either stream. */
  const waitFor = (pattern: RegExp) =>
    until(() => {
      const match = pattern.exec(streams.stdout + streams.stderr);
      if (!match && hasEnded) throw new Error('it ended');
      return match;
    }).catch((error: Error) => {
      throw new Error(`no ${pattern} (${error.message}):\n${streams.stdout}${streams.stderr}`);
    });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return finished;
  };
  atEnd(() => stop('SIGKILL'));
  return { child, streams, finished, waitFor, stop };
}

export function startCommand(args: string[], place?: Place) {
  return start([process.execPath, ATOLL, ...args], place);
}

export function suiteOf(suite: object, files: Files = {}): string {
  return path.join(scratch({ ...files, 'atoll.yaml': JSON.stringify(suite) }), 'atoll.yaml');
}

/** `args` are those of a command that writes reports. */
export function startReporting(args: string[], place?: Place) {
  const out = scratch();
  const started = startCommand([...args, '--out', out], place);
  const reported = started.finished.then((ended) => {
    if ((ended.exitCode ?? 2) > 1) throw new Error(`atoll ended with ${ended.exitCode}:\n${ended.stderr}`);
    const cases: CaseReport[] = JSON.parse(readFileSync(path.join(out, 'report.json'), 'utf8')).cases;
    return { ...ended, out, cases };
  });
  reported.catch(() => undefined);
  return { ...started, out, reported };
}

/** `flags` are for `atoll farm serve`, and may repeat --store and --listen. */
export async function startFarm(flags: string[] = [], place: Place = {}) {
  const own = flags.includes('--nats') ? [] : ['--store', scratch(), '--listen', '127.0.0.1:0'];
  const serve = startCommand(['farm', 'serve', ...own, ...flags], place);
  const [, url = '', dashboardUrl = ''] = await serve.waitFor(/^farm (\S+)\ndashboard (\S+)\n/);
  const at = (where = place): Place => ({ ...where, environment: { ATOLL_FARM: url, ...where.environment } });
  const startWorker = (more: string[] = [], where?: Place) =>
    startCommand(['farm', 'worker', '--jobs', '1', '--work', scratch(), ...more], at(where));
  return {
    url,
    dashboardUrl,
    serve,
    startWorker,
    async join(more?: string[], where?: Place) {
      const worker = startWorker(more, where);
      await worker.waitFor(/has joined/);
      return worker;
    },
    /** A subcommand of `atoll farm`. */
    start: (...args: string[]) => startCommand(['farm', ...args], at()),
    run: (...args: string[]) => startCommand(['farm', ...args], at()).finished,
    submit: (...args: string[]) => startReporting(['farm', 'submit', ...args], at()),
    attach: (...args: string[]) => startReporting(['farm', 'attach', ...args], at()),
    /** For a look behind the commands. */
    async open() {
      const farm = await Farm.open({ ...farmAddress({ farm: url }), token: TOKEN }, { patienceMs: 60_000 });
      atEnd(() => farm.close());
      return farm;
    },
  };
}
