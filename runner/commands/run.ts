import { Option, type Command } from 'commander';
import { checkConsole, consoleAddress, runRemotely } from '../hosting/remote';
import { checkGdbPort } from '../options/debug';
import { RUN_OPTION_GROUPS } from '../options/groups';
import { duration } from '../options/values';
import { defaultRunFolder, prepareRunFolder } from '../run/folder';
import { buildRequest } from '../run/request';
import { runWithDashboard } from './dashboard';
import { runInForeground } from './foreground';

interface Options {
  out?: string;
  timeout?: number;
  console?: URL;
  dashboard?: boolean;
}

async function run(app: string, guestArguments: string[], options: Options): Promise<void> {
  const { out = defaultRunFolder(app), ...others } = options;
  const request = buildRequest({ app, guestArguments, options, runFolder: out });
  if (options.console) await checkConsole(options.console, request);
  await checkGdbPort(request.debug?.gdbPort);
  prepareRunFolder(request, [
    app,
    ...Object.values(others)
      .flat()
      .filter((value) => typeof value === 'string'),
  ]);
  const execution = { request, timeoutNs: options.timeout };
  if (options.console) await runRemotely(options.console, execution);
  else if (options.dashboard) await runWithDashboard(execution);
  else await runInForeground(execution);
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
    .option('--console <url>', 'use the warm console of "atoll up" at this address', consoleAddress)
    .addOption(
      new Option('--dashboard', 'serve the dashboard for this run, which starts in real time').conflicts('console'),
    )
    .action(run);
  for (const group of RUN_OPTION_GROUPS) group.options().forEach((option) => command.addOption(option));
}
