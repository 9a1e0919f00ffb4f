import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Command, CommanderError } from 'commander';
import { packageRoot } from '#mesh/installation';
import { addCoverageCommand } from './commands/coverage';
import { addDoctorCommand } from './commands/doctor';
import { addReplayCommand } from './commands/replay';
import { addRunCommand } from './commands/run';
import { addShowCommand } from './commands/show';
import { addSweepCommand } from './commands/sweep';
import { addTestCommand } from './commands/test';
import { addTraceCommand } from './commands/trace';
import { addUpCommand } from './commands/up';
import { ConsoleError, ExitCode, UsageError } from './errors';

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.Success : ExitCode.Usage;
  const isExplained = error instanceof UsageError || error instanceof ConsoleError;
  console.error(isExplained ? `atoll: ${error.message}` : error);
  return error instanceof UsageError ? ExitCode.Usage : ExitCode.Error;
}

const manifest = JSON.parse(readFileSync(path.join(packageRoot, 'package.json'), 'utf8')) as Record<string, string>;
const atoll = new Command('atoll')
  .description(manifest.description ?? '')
  .version(manifest.version ?? '')
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error: /, 'atoll: ')) });
addRunCommand(atoll);
addTestCommand(atoll);
addSweepCommand(atoll);
addReplayCommand(atoll);
addTraceCommand(atoll);
addUpCommand(atoll);
addShowCommand(atoll);
addCoverageCommand(atoll);
addDoctorCommand(atoll);

// A reader that has seen enough, as `head` has, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
atoll.parseAsync().catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
