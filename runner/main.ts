import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Command, CommanderError } from 'commander';
import { packageRoot } from '#mesh/installation';
import { ConsoleError, ExitCode, UsageError } from './errors';

/** Loading them all would take longer than a small run. */
const COMMANDS: Record<string, () => Promise<(atoll: Command) => void>> = {
  run: async () => (await import('./commands/run')).addRunCommand,
  test: async () => (await import('./commands/test')).addTestCommand,
  sweep: async () => (await import('./commands/sweep')).addSweepCommand,
  farm: async () => (await import('./commands/farm')).addFarmCommand,
  replay: async () => (await import('./commands/replay')).addReplayCommand,
  trace: async () => (await import('./commands/trace')).addTraceCommand,
  up: async () => (await import('./commands/up')).addUpCommand,
  show: async () => (await import('./commands/show')).addShowCommand,
  coverage: async () => (await import('./commands/coverage')).addCoverageCommand,
  setup: async () => (await import('./commands/setup')).addSetupCommand,
  doctor: async () => (await import('./commands/doctor')).addDoctorCommand,
};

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

async function main(name = ''): Promise<void> {
  for (const [each, load] of Object.entries(COMMANDS)) {
    if (each === name || !Object.hasOwn(COMMANDS, name)) (await load())(atoll);
  }
  await atoll.parseAsync();
}

// A reader that has seen enough, as `head` has, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
main(process.argv[2]).catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
