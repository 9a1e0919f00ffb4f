import { constants } from 'node:os';
import { Outcome } from '#proto/console';
import { Console } from '../console/console';
import { execute, type Execution } from '../run/execute';
import { EXIT_CODES, type RunResult } from '../run/result';
import { Terminal } from '../run/terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A shell's code for a process that a signal ended is this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;

/** Does one run on a console of its own, shows it on the terminal, and sets the exit code by its outcome. */
export async function runInForeground(execution: Execution): Promise<{ result: RunResult; isInterrupted: boolean }> {
  const console = await Console.start();
  let signalCode: number | undefined;
  for (const signal of SIGNALS) {
    // A second signal finds no listener, and kills.
    process.once(signal, () => {
      signalCode = SIGNAL_EXIT_BASE + constants.signals[signal];
      console.end({ outcome: Outcome.STOPPED, cause: `interrupted by ${signal}`, detail: '' });
    });
  }
  const terminal = new Terminal();
  try {
    const result = await execute(console, { ...execution, listener: terminal, startMs: 0 });
    terminal.summarise(result, execution.request.settings.runFolder);
    process.exitCode = signalCode ?? EXIT_CODES[result.outcome];
    return { result, isInterrupted: signalCode !== undefined };
  } finally {
    await console.stop();
  }
}
