// result.json. Later versions may add fields; docs/running.md describes these.
import { MILLISECOND } from '#horizon/time';
import { Outcome, type RunSummary, type ThreadSummary } from '#proto/console';
import type { FaultTally } from '#proto/faults';
import type { Processes } from '../console/processes';
import { ExitCode } from '../errors';

const RESULT_VERSION = 1;

const OUTCOME_NAMES = {
  [Outcome.UNSPECIFIED]: 'error',
  [Outcome.EXITED]: 'exited',
  [Outcome.STOPPED]: 'stopped',
  [Outcome.CRASHED]: 'crashed',
  [Outcome.FAILED]: 'failed',
  [Outcome.TIMEOUT]: 'timeout',
  [Outcome.DEADLOCK]: 'deadlock',
  [Outcome.ERROR]: 'error',
} as const;

export type OutcomeName = (typeof OUTCOME_NAMES)[Outcome];

export const EXIT_CODES: Record<OutcomeName, number> = {
  exited: ExitCode.Success,
  stopped: ExitCode.Success,
  crashed: ExitCode.Failure,
  failed: ExitCode.Failure,
  timeout: ExitCode.Stuck,
  deadlock: ExitCode.Stuck,
  error: ExitCode.Error,
};

export interface RunResult {
  version: number;
  outcome: OutcomeName;
  cause: string;
  detail: string;
  frames: number;
  guestTimeMs: number;
  wallTimeMs: number;
  processes: Record<string, number>;
  restarts: Record<string, number>;
  unimplemented: string[];
  digest: string;
  threads: ThreadSummary[];
  reports: Record<string, unknown>;
  faults: FaultTally[];
  warnings: string[];
}

export function resultOf(summary: RunSummary, wallTimeMs: number, processes: Pick<Processes, 'pids' | 'restarts'>): RunResult {
  const { ending, progress, unimplemented, digest, threads, reports } = summary;
  return {
    version: RESULT_VERSION,
    outcome: OUTCOME_NAMES[ending?.outcome ?? Outcome.ERROR],
    cause: ending?.cause ?? '',
    detail: ending?.detail ?? '',
    frames: progress?.frames ?? 0,
    guestTimeMs: (progress?.timeNs ?? 0) / MILLISECOND,
    wallTimeMs: Math.round(wallTimeMs),
    processes: { ...processes.pids },
    restarts: { ...processes.restarts },
    unimplemented,
    digest,
    threads,
    faults: summary.faults,
    warnings: summary.warnings,
    reports: Object.fromEntries(reports.map(({ name, json }) => [name, JSON.parse(json)])),
  };
}
