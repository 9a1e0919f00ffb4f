import type { Command } from 'commander';
import { ExitCode, UsageError } from '../errors';
import { checkGdbPort, debugOptions } from '../options/debug';
import { duration } from '../options/values';
import { defaultRunFolder, prepareRunFolder } from '../run/folder';
import { readResult, replayRequest } from '../run/recording';
import { isWithin } from '../run/request';
import { describeDifference } from '../trace/difference';
import { runInForeground } from './foreground';

interface Options {
  out?: string;
  timeout?: number;
  elf?: string;
  gdb?: number;
}

async function replay(folder: string, otherBuild: string | undefined, options: Options): Promise<void> {
  const { out = defaultRunFolder('replay'), timeout } = options;
  if (isWithin(folder, out) && isWithin(out, folder))
    throw new UsageError('a replay cannot replace the run that it plays; choose another --out');
  const request = replayRequest(folder, out, otherBuild);
  debugOptions.apply({ ...options, app: otherBuild }, request);
  const recorded = readResult(folder);
  await checkGdbPort(options.gdb);
  prepareRunFolder(request, otherBuild ? [folder, otherBuild] : [folder]);
  const { result, isInterrupted } = await runInForeground({ request, timeoutNs: timeout });
  if (isInterrupted || result.outcome === 'error') return;

  const isSame = result.digest === recorded?.digest;
  if (!recorded?.digest) console.error('atoll: the recorded run was cut off before it had a digest to compare');
  console.error(isSame ? `atoll: the same digest, ${result.digest}` : `atoll: ${describeDifference(folder, out)}`);
  process.exitCode = isSame ? ExitCode.Success : ExitCode.Failure;
}

export function addReplayCommand(atoll: Command): void {
  const command = atoll
    .command('replay')
    .description('run a run again from its folder alone, and compare the digests')
    .argument('<run folder>')
    .argument('[app]', 'another build of the program, to find the first call that differs')
    .option('--out <dir>', "the replay's own run folder (default: a new one in atoll-runs/)")
    .option('--timeout <time>', 'give up after this much wall time', duration)
    .action(replay);
  for (const option of debugOptions.options()) command.addOption(option);
}
