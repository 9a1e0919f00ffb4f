import { constants } from 'node:os';
import type { Command } from 'commander';
import { Outcome } from '#proto/console';
import { Console } from '../console/console';
import { RUN_OPTION_GROUPS } from '../options/groups';
import { duration } from '../options/values';
import { execute } from '../run/execute';
import { defaultRunFolder, prepareRunFolder } from '../run/folder';
import { buildRequest } from '../run/request';
import { EXIT_CODES } from '../run/result';
import { Terminal } from '../run/terminal';

interface Options {
  out?: string;
  timeout?: number;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A shell's code for a process that a signal ended is this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;

async function run(app: string, guestArguments: string[], options: Options): Promise<void> {
  const { out = defaultRunFolder(app), ...others } = options;
  const request = buildRequest({ app, guestArguments, options, runFolder: out });
  prepareRunFolder(request, [
    app,
    ...Object.values(others)
      .flat()
      .filter((value) => typeof value === 'string'),
  ]);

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
    const result = await execute(console, { request, timeoutNs: options.timeout, listener: terminal, startMs: 0 });
    terminal.summarise(result, request.settings.runFolder);
    process.exitCode = signalCode ?? EXIT_CODES[result.outcome];
  } finally {
    await console.stop();
  }
}

export function addRunCommand(atoll: Command): void {
  const command = atoll
    .command('run')
    .description('run a program, and leave what it produced in a run folder')
    .usage('<app> [options] [-- guest arguments]')
    .argument('<app>', 'an .nro, an .nso, an unencrypted exefs .nsp, or an exefs folder')
    .argument('[guest arguments...]')
    .option('--out <dir>', 'the run folder (default: a new one in atoll-runs/)')
    .option('--timeout <time>', 'give up after this much wall time', duration)
    .action(run);
  for (const group of RUN_OPTION_GROUPS) group.options().forEach((option) => command.addOption(option));
}
