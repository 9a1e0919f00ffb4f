// A case's way to its run folders, and from them to its report.
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { RunResult } from '../run/result';
import type { Assignment, Delivery, RunEnd } from '../run/venue';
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

export interface CaseReport extends Omit<Case, 'parts'>, Omit<Delivery, 'ends'> {
  passed: boolean;
  runs: PartReport[];
}

export interface CaseContext {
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

function runFolderOf({ name, parts }: Case, index: number, { outFolder }: CaseContext): string {
  const console = parts[index]?.name;
  return path.resolve(outFolder, 'cases', folderName(name), console ? `${index + 1}-${folderName(console)}` : '');
}

export function assignmentOf(one: Case, context: CaseContext): Assignment {
  return {
    name: one.name,
    runs: one.parts.map(({ job, timeoutNs }, index) => ({
      job,
      timeoutNs,
      runFolder: runFolderOf(one, index, context),
    })),
  };
}

function reportPart(part: Part, end: RunEnd, runFolder: string, { written }: CaseContext): PartReport {
  const goldens = new Goldens(runFolder, written);
  const report = { console: part.name, runFolder, updated: goldens.updated };
  try {
    if ('error' in end) throw end.error;
    return { ...report, result: end.result, failures: checkExpectations(part.expect, end.result, runFolder, goldens) };
  } catch (error) {
    return { ...report, failures: [{ message: (error as Error).message }] };
  }
}

export function reportCase(one: Case, { ends, ...facts }: Delivery, context: CaseContext): CaseReport {
  const { parts, ...identity } = one;
  const runs = parts.map((part, index) =>
    reportPart(part, ends[index] as RunEnd, runFolderOf(one, index, context), context),
  );
  return { ...identity, passed: runs.every(({ failures }) => failures.length === 0), ...facts, runs };
}
