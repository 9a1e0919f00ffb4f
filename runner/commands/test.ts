import { availableParallelism } from 'node:os';
import { Option, type Command } from 'commander';
import { integer, repeated } from '../options/values';
import type { SuiteOptions } from '../suite/run-suite';

const MAX_JOBS = 256;

export function jobsOption(): Option {
  return new Option('--jobs <n>', 'how many consoles run side by side')
    .argParser(integer(1, MAX_JOBS))
    .default(availableParallelism(), 'one for each core');
}

export function addTestCommand(atoll: Command): void {
  atoll
    .command('test')
    .description('run a suite of cases, and write its reports')
    .argument('[suite]', 'a YAML file', 'atoll.yaml')
    .option('--out <dir>', 'where the reports and run folders go', 'atoll-runs/test')
    .option('--filter <text>', 'only the cases with this in their names; repeatable', repeated(String))
    .option('--update', 'write the golden files that are missing or differ')
    .addOption(jobsOption())
    .option('--schema', 'print the JSON Schema of a suite, and run nothing')
    .action(async (suite: string, options: SuiteOptions & { schema?: boolean }) => {
      // Loaded late, so that other commands do not pay for YAML and the schema.
      if (options.schema) process.stdout.write((await import('../suite/schema')).jsonSchema());
      else process.exitCode = await (await import('../suite/run-suite')).runSuite(suite, options);
    });
}
