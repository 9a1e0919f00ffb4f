import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { packageRoot } from '#mesh/installation';
import { megabytesOfTree } from './process-tree';

export const ATOLL = [process.execPath, path.join(packageRoot, 'runner/bin/atoll.js')];

export interface Measurement {
  seconds: number;
  /** The peak of the summed PSS of the command and its descendants; 0 unless asked for. */
  megabytes: number;
  /** The samples of which that is the peak. */
  samples: { megabytes: number; seconds: number }[];
  stdout: string;
  /** The same, with the time since the start at which each line came. */
  lines: { text: string; seconds: number }[];
}

export interface MeasureOptions {
  environment?: NodeJS.ProcessEnv;
  /** Sampling slows what it watches, so a run measures time or memory, not both. */
  samplesMemory?: boolean;
}

const SAMPLE_EVERY_MS = 100;

/** Runs a command to its end, which must be a success. */
export async function measure([command = '', ...args]: string[], options: MeasureOptions = {}): Promise<Measurement> {
  const start = performance.now();
  // On a machine that sets this, every Node parses its whole trust store as it starts.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...options.environment };
  const child = spawn(command, args, { env });
  let [stdout, stderr] = ['', ''];
  const samples: Measurement['samples'] = [];
  const lines: Measurement['lines'] = [];
  const seconds = (): number => (performance.now() - start) / 1000;
  child.stdout.on('data', (text) => (stdout += text));
  createInterface(child.stdout).on('line', (text) => lines.push({ text, seconds: seconds() }));
  child.stderr.on('data', (text) => (stderr += text));
  const sample = (): number => samples.push({ megabytes: megabytesOfTree(child.pid ?? NaN), seconds: seconds() });
  const sampler = options.samplesMemory ? setInterval(sample, SAMPLE_EVERY_MS) : undefined;
  const [status] = await once(child, 'close').finally(() => clearInterval(sampler));
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${stderr.slice(-2000)}`);
  const megabytes = Math.max(0, ...samples.map((each) => each.megabytes));
  return { seconds: seconds(), megabytes, samples, stdout, lines };
}

/** Gives `use` a new folder that holds these files. */
export async function withFolder<T>(
  files: Record<string, string | Uint8Array>,
  use: (folder: string) => Promise<T>,
): Promise<T> {
  const folder = mkdtempSync(path.join(tmpdir(), 'atoll-bench-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, name), content);
    }
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function measureAtoll(app: string, flags: string[] = [], options?: MeasureOptions): Promise<Measurement> {
  return withFolder({}, (out) => measure([...ATOLL, 'run', app, '--out', out, ...flags], options));
}
