import { Option, type Command } from 'commander';
import { repeated } from '../options/values';
import { Terminal } from '../run/terminal';
import { addVenueOptions, withVenue, type VenueOptions } from './venue';

export const DEFAULT_SUITE = 'atoll.yaml';

export interface ReportOptions {
  out: string;
  update?: boolean;
}

interface Options extends ReportOptions, VenueOptions {
  filter?: string[];
  schema?: boolean;
}

export function reportOptions(): Option[] {
  return [
    new Option('--out <dir>', 'where the reports and run folders go').default('atoll-runs/test'),
    new Option('--update', 'write the golden files that are missing or differ'),
  ];
}

export function filterOption(): Option {
  return new Option('--filter <text>', 'only the cases with this in their names; repeatable').argParser(
    repeated(String),
  );
}

// The modules are loaded late, so that other commands do not pay for YAML and the schema.
async function test(file: string, options: Options): Promise<void> {
  if (options.schema) return void process.stdout.write((await import('../suite/schema')).jsonSchema());
  const { chooseCases, runSuite } = await import('../suite/run-suite');
  const [cases, terminal] = [chooseCases(file, options.filter), new Terminal()];
  process.exitCode = await withVenue(options, { file }, terminal, (venue) =>
    runSuite({ ...options, file, cases }, venue, terminal),
  );
}

export function addTestCommand(atoll: Command): void {
  const command = atoll
    .command('test')
    .description('run a suite of cases, and write its reports')
    .argument('[suite]', 'a YAML file', DEFAULT_SUITE)
    .option('--schema', 'print the JSON Schema of a suite, and run nothing')
    .action(test);
  for (const option of [...reportOptions(), filterOption()]) command.addOption(option);
  addVenueOptions(command);
}
