// result.json. Later versions may add fields; docs/running.md describes these.
import { MILLISECOND } from '#horizon/time';
import { Outcome, type RunSummary } from '#proto/console';
import type { Processes } from '../console/processes';
import { ExitCode } from '../errors';
import type { RunResult } from '../library/types.cjs';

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

export type { RunResult };

export const EXIT_CODES: Record<RunResult['outcome'], number> = {
  exited: ExitCode.Success,
  stopped: ExitCode.Success,
  crashed: ExitCode.Failure,
  failed: ExitCode.Failure,
  timeout: ExitCode.Stuck,
  deadlock: ExitCode.Stuck,
  error: ExitCode.Error,
};

export function resultOf(
  summary: RunSummary,
  wallTimeMs: number,
  processes: Pick<Processes, 'pids' | 'restarts'>,
): RunResult {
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
    leaks: summary.leaks,
    awaitedText: summary.awaitedText,
    warnings: summary.warnings,
    reports: Object.fromEntries(reports.map(({ name, json }) => [name, JSON.parse(json)])),
  };
}
