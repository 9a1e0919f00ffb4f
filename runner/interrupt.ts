import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A shell's code for a process that a signal ended is this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;

/** Calls `react` on Ctrl-C and its like. What it returns gets the exit code for that signal. */
export function onInterrupt(react: (cause: string) => void): { exitCode?: number } {
  const interruption: { exitCode?: number } = {};
  for (const signal of SIGNALS) {
    // A second signal finds no listener, and kills.
    process.once(signal, () => {
      interruption.exitCode = SIGNAL_EXIT_BASE + constants.signals[signal];
      react(`interrupted by ${signal}`);
    });
  }
  return interruption;
}

/** Resolves with the cause. */
export function untilInterrupted(): Promise<string> {
  return new Promise((resolve) => onInterrupt(resolve));
}
