// Fails a program's calls one by one, and sorts what becomes of it.
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { MILLISECOND, SECOND } from '#horizon/time';
import { ConsoleError, UsageError } from '../errors';
import type { Target } from '../faults/target';
import type { Job } from '../run/job';
import type { RunResult } from '../run/result';
import type { Terminal } from '../run/terminal';
import type { Assignment, RunEnd, Venue } from '../run/venue';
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

function resultOf([end]: RunEnd[]): RunResult {
  if (end && 'result' in end) return end.result;
  throw end?.error;
}

function grouped(findings: Group[]): Group[] {
  const groups = new Map<string, Group>();
  for (const finding of findings) {
    const group = groups.get(finding.verdict + finding.cause);
    if (!group) groups.set(finding.verdict + finding.cause, finding);
    group?.rules.push(...finding.rules);
    if (group) rmSync(finding.runFolder, { recursive: true });
  }
  return [...groups.values()].sort((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict));
}

async function runCleanly(assignment: Assignment, venue: Venue): Promise<RunResult> {
  let ends: RunEnd[] = [];
  await venue.run([assignment], (_, delivery) => {
    ends = delivery.ends;
    return [];
  });
  const clean = resultOf(ends);
  if (clean.outcome === 'exited' || clean.outcome === 'stopped') return clean;
  const hint = clean.outcome === 'timeout' ? '; give --frames, --duration or --until' : '';
  throw new UsageError(`even without a fault the program ends as ${clean.outcome}: ${clean.cause}${hint}`);
}

export async function sweep(
  { job, commandLine, only, budget, out, timeoutNs }: Sweep,
  venue: Venue,
  terminal: Terminal,
): Promise<SweepReport> {
  const assignment = (name: string, flags: string[], runFolder: string): Assignment => ({
    name,
    runs: [{ job: { ...job, flags: [...job.flags, ...flags] }, timeoutNs, runFolder }],
  });
  const cleanFolder = path.join(out, 'clean');
  const clean = await runCleanly(assignment('clean', [], cleanFolder), venue);

  const patienceMs = Math.ceil(PATIENCE_FACTOR * clean.guestTimeMs + PATIENCE_NS / MILLISECOND);
  const bound = job.flags.includes('--duration') ? [] : ['--duration', `${patienceMs}ms`];
  const flagsOf = (rule: string): string[] => [...bound, '--fault', rule];
  const folderOf = (index: number): string => path.join(out, `fault-${index + 1}`);
  const planned = planSweep(cleanFolder, only);
  const rules = planned.slice(0, budget);
  const assignments = rules.map((rule, index) => assignment(rule, flagsOf(rule), folderOf(index)));
  const findings: Group[] = [];
  let done = 0;
  await venue.run(assignments, (index, { ends }) => {
    const rule = rules[index] ?? '';
    const { verdict, cause } = judge(resultOf(ends), clean, bound.length > 0 ? patienceMs * MILLISECOND : undefined);
    findings[index] = {
      verdict,
      cause,
      rules: [rule],
      command: commandLine(flagsOf(rule)),
      runFolder: folderOf(index),
    };
    terminal.status(`${++done} of ${rules.length} faults`);
    return verdict === 'handled' ? [] : [`${verdict}: ${cause}`];
  });

  const report = { version: SWEEP_VERSION, planned: planned.length, tried: rules.length, groups: grouped(findings) };
  writeFileSync(path.join(out, 'sweep.json'), `${JSON.stringify(report, undefined, 2)}\n`);
  return report;
}
