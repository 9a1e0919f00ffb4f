import { Outcome } from '#proto/console';
import { Console } from '../console/console';
import { onInterrupt } from '../interrupt';
import { execute, type Execution } from '../run/execute';
import { EXIT_CODES, type RunResult } from '../run/result';
import { Terminal } from '../run/terminal';

/** Not the start of the process, which under `npm start` has done the build first. */
const START_MS = performance.now();

export interface Shown {
  result: RunResult;
  isInterrupted: boolean;
}

/** Shows on the terminal the run that `start` does on this console, and sets the exit code by its outcome. */
export async function showRun(
  console: Console,
  runFolder: string,
  start: (listener: Terminal) => Promise<RunResult>,
): Promise<Shown> {
  const interruption = onInterrupt((cause) => console.end({ outcome: Outcome.STOPPED, cause, detail: '' }));
  const terminal = new Terminal();
  const result = await start(terminal);
  terminal.summarise(result, runFolder);
  process.exitCode = interruption.exitCode ?? EXIT_CODES[result.outcome];
  return { result, isInterrupted: interruption.exitCode !== undefined };
}

/** Does one run on a console of its own. */
export async function runInForeground(execution: Execution): Promise<Shown> {
  const console = await Console.start();
  try {
    const { runFolder } = execution.request.settings;
    return await showRun(console, runFolder, (listener) =>
      execute(console, { ...execution, listener, startMs: START_MS }),
    );
  } finally {
    await console.stop();
  }
}
