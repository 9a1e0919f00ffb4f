// Fails a program's calls one by one, and sorts what becomes of it.
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { MILLISECOND, SECOND } from '#horizon/time';
import { ConsolePool, sideBySide } from '../console/pool';
import { ConsoleError, UsageError } from '../errors';
import type { Target } from '../faults/target';
import { execute } from '../run/execute';
import { prepareJob, type Job } from '../run/job';
import type { RunResult } from '../run/result';
import type { Terminal } from '../run/terminal';
import { planSweep } from './plan';

const SWEEP_VERSION = 1;
export const VERDICTS = ['crashed', 'hung', 'leaked', 'handled'] as const;

export interface Group {
  verdict: (typeof VERDICTS)[number];
  cause: string;
  rules: string[];
  /** Reproduces the first. */
  command: string;
  runFolder: string;
}

export interface SweepReport {
  version: number;
  planned: number;
  tried: number;
  groups: Group[];
}

export interface Sweep {
  job: Job;
  /** The words of `atoll run` that do the same as the job. */
  commandLine: (extraFlags: string[]) => string;
  only: Target[];
  budget: number;
  jobs: number;
  out: string;
  timeoutNs: number;
}

/** A run that takes this much more guest time than the clean one has hung. */
const PATIENCE_FACTOR = 3;
const PATIENCE_NS = 5 * SECOND;

function judge(result: RunResult, clean: RunResult, patienceNs: number | undefined): Pick<Group, 'verdict' | 'cause'> {
  const { outcome, cause, detail, threads, guestTimeMs, leaks } = result;
  if (outcome === 'error') throw new ConsoleError(`a run of the sweep failed: ${cause}`);
  if (outcome === 'crashed')
    return { verdict: 'crashed', cause: [cause, /\S+\+0x\w+/.exec(detail)?.[0]].filter(Boolean).join(', at ') };
  if (outcome === 'deadlock' || outcome === 'timeout' || guestTimeMs * MILLISECOND >= (patienceNs ?? Infinity)) {
    return {
      verdict: 'hung',
      cause: outcome === 'deadlock' ? `the main thread ${threads[0]?.state}` : 'it never gets as far as the clean run',
    };
  }
  const extra = [...leaks];
  for (const known of clean.leaks) if (extra.includes(known)) extra.splice(extra.indexOf(known), 1);
  if (extra.length > 0 && clean.outcome === 'exited')
    return { verdict: 'leaked', cause: [...new Set(extra)].join('; ') };
  return { verdict: 'handled', cause };
}

export async function sweep(
  { job, commandLine, only, budget, jobs, out, timeoutNs }: Sweep,
  terminal: Terminal,
): Promise<SweepReport> {
  const pool = new ConsolePool();
  const runWith = (flags: string[], runFolder: string): Promise<RunResult> => {
    const request = prepareJob({ ...job, flags: [...job.flags, ...flags] }, runFolder);
    return pool.use((console) => execute(console, { request, timeoutNs }));
  };
  try {
    const cleanFolder = path.join(out, 'clean');
    const clean = await runWith([], cleanFolder);
    if (clean.outcome !== 'exited' && clean.outcome !== 'stopped') {
      const hint = clean.outcome === 'timeout' ? '; give --frames, --duration or --until' : '';
      throw new UsageError(`even without a fault the program ends as ${clean.outcome}: ${clean.cause}${hint}`);
    }
    const patienceMs = Math.ceil(PATIENCE_FACTOR * clean.guestTimeMs + PATIENCE_NS / MILLISECOND);
    const bound = job.flags.includes('--duration') ? [] : ['--duration', `${patienceMs}ms`];
    const planned = planSweep(cleanFolder, only);
    const rules = planned.slice(0, budget);
    let done = 0;
    const findings = await sideBySide([...rules.entries()], jobs, async ([index, rule]) => {
      const [runFolder, flags] = [path.join(out, `fault-${index + 1}`), [...bound, '--fault', rule]];
      const verdict = judge(
        await runWith(flags, runFolder),
        clean,
        bound.length > 0 ? patienceMs * MILLISECOND : undefined,
      );
      terminal.status(`${++done} of ${rules.length} faults`);
      return { ...verdict, rules: [rule], command: commandLine(flags), runFolder };
    });

    const groups = new Map<string, Group>();
    for (const finding of findings) {
      const group = groups.get(finding.verdict + finding.cause);
      if (!group) groups.set(finding.verdict + finding.cause, finding);
      group?.rules.push(...finding.rules);
      if (group) rmSync(finding.runFolder, { recursive: true });
    }
    const sorted = [...groups.values()].sort((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict));
    const report = { version: SWEEP_VERSION, planned: planned.length, tried: rules.length, groups: sorted };
    writeFileSync(path.join(out, 'sweep.json'), `${JSON.stringify(report, undefined, 2)}\n`);
    return report;
  } finally {
    await pool.stop();
  }
}
