// Runs the atoll command as a user would, and reads what it leaves.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { inject } from 'vitest';
import { packageRoot } from '#mesh/installation';
import type { RunResult } from '../../runner/run/result';

export type Files = Record<string, string | Uint8Array>;

export const ATOLL = path.join(packageRoot, 'runner/bin/atoll.js');

/** A new folder with these files, which is removed when all tests are done. */
export function scratch(files: Files = {}): string {
  const folder = mkdtempSync(path.join(inject('scratchRoot'), 'test-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export function startAtoll(args: string[], environment: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [ATOLL, ...args], { cwd: scratch(), env: { ...process.env, ...environment } });
  const streams = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => (streams[name] += text));
  }
  const finished = once(child, 'close').then(([exitCode]) => ({ exitCode: exitCode as number | null, ...streams }));
  /** Resolves with the match once the guest has printed it. */
  async function waitFor(pattern: string | RegExp) {
    const find = () =>
      typeof pattern === 'string' ? streams.stdout.includes(pattern) && [pattern] : pattern.exec(streams.stdout);
    while (!find()) {
      const hasEnded = await Promise.race([once(child.stdout, 'data').then(() => false), finished.then(() => true)]);
      if (hasEnded && !find())
        throw new Error(`atoll ended without printing ${pattern}:\n${streams.stdout}${streams.stderr}`);
    }
    return find() as string[];
  }
  return { child, finished, waitFor };
}

export function atoll(...args: string[]) {
  return startAtoll(args).finished;
}

export interface RunOptions {
  /** For `atoll run`. Without a `--timeout`, there is one that only a hang reaches. */
  flags?: string[];
  /** What is on the SD card at the start. */
  sd?: Files;
  /** The text of an input script. */
  input?: string;
  environment?: NodeJS.ProcessEnv;
}

export function startRun(app: string, { flags = [], sd = {}, input, environment }: RunOptions = {}) {
  const folder = path.join(scratch(), 'run');
  const card = flags.includes('--sd') ? flags[flags.indexOf('--sd') + 1]! : scratch(sd);
  const script = input === undefined ? [] : ['--input', path.join(scratch({ 'input.txt': input }), 'input.txt')];
  const started = startAtoll(
    ['run', app, '--out', folder, '--sd', card, '--timeout', '150s', ...script, ...flags],
    environment,
  );
  const finished = started.finished.then((ended) => {
    const file = (name: string) => path.join(folder, name);
    if (!existsSync(file('result.json'))) throw new Error(`atoll left no result (${ended.exitCode}):\n${ended.stderr}`);
    const log = readFileSync(file('guest.log'), 'utf8');
    return {
      ...ended,
      folder,
      /** The SD card's folder. */
      card,
      result: JSON.parse(readFileSync(file('result.json'), 'utf8')) as RunResult,
      log,
      lines: log.split('\n').slice(0, -1),
      file,
      frame: () => PNG.sync.read(readFileSync(file('frame.png'))),
    };
  });
  // A test that kills the runner does not wait for this.
  finished.catch(() => undefined);
  return { ...started, finished, folder, card };
}

export type Run = Awaited<ReturnType<typeof startRun>['finished']>;

export function run(app: string, options?: RunOptions): Promise<Run> {
  return startRun(app, options).finished;
}

/** Red, green, blue and alpha. */
export function pixelAt(frame: PNG, x: number, y: number): number[] {
  return [...frame.data.subarray(4 * (y * frame.width + x), 4 * (y * frame.width + x + 1))];
}
