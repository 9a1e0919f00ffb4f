import path from 'node:path';
import type { Command, Option } from 'commander';
import { ExitCode, UsageError } from '../errors';
import { parseOnly } from '../faults/target';
import { runOptions } from '../options/settings';
import { duration, integer, repeated } from '../options/values';
import { defaultRunFolder } from '../run/folder';
import type { Job } from '../run/job';
import { Terminal } from '../run/terminal';
import { sweep, VERDICTS, type Group, type SweepReport } from '../sweep/sweep';
import { addVenueOptions, withVenue, type VenueOptions } from './venue';

interface Options extends VenueOptions {
  only?: string[];
  budget: number;
  out?: string;
  timeout: number;
  sd?: string;
  saves?: string;
  net?: string;
}

/** Each run gets copies of these. */
const COPIED = ['--sd', '--saves'];
const SHOWN_RULES = 3;

function shellWord(word: string): string {
  return /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function describeGroup({ verdict, cause, rules, command }: Group): string {
  const more = rules.length > SHOWN_RULES ? [`and ${rules.length - SHOWN_RULES} more`] : [];
  const lines = [...rules.slice(0, SHOWN_RULES), ...more].map((rule) => `    ${rule}`);
  return [`${verdict} (${rules.length}): ${cause}`, ...lines, `  $ ${command}`, ''].join('\n');
}

function describe({ groups, planned, tried }: SweepReport): string {
  const count = (verdict: string): number =>
    groups.filter((group) => group.verdict === verdict).flatMap(({ rules }) => rules).length;
  const rest = tried < planned ? `; --budget ${planned} would try all` : '';
  return [
    ...groups.map(describeGroup),
    `${tried} faults: ${VERDICTS.map((verdict) => `${count(verdict)} ${verdict}`).join(', ')}${rest}\n`,
  ].join('\n');
}

export function addSweepCommand(atoll: Command): void {
  const typed: string[][] = [];
  const command = atoll
    .command('sweep')
    .description("fail a program's calls one by one, and report what it does not handle")
    .usage('<app> [options] [-- guest arguments]')
    .argument('<app>')
    .argument('[guest arguments...]')
    .option('--only <target>', 'fail only these calls, as in fs or sockets.Recv; repeatable', repeated(String))
    .option('--budget <n>', 'the most runs to make', integer(1), 200)
    .option('--out <dir>', 'where the report and run folders go (default: a new one in atoll-runs/)')
    .option('--timeout <time>', 'give a run up after this much wall time (default: 1m)', duration)
    .action(async (app: string, guestArguments: string[], options: Options) => {
      const { only = [], out = defaultRunFolder(app), timeout = duration('1m'), sd, saves } = options;
      // The commands that reproduce a finding at home must do what the farm's workers did.
      if (options.farm && options.net === undefined) typed.push(['--net', 'off']);
      const flags = typed.filter(([flag = '']) => !COPIED.includes(flag)).flat();
      const job: Job = { app, guestArguments, flags, steps: [], sd: sd === undefined ? {} : { '/': sd }, saves };
      const tail = guestArguments.length > 0 ? ['--', ...guestArguments] : [];
      const commandLine = (extra: string[]): string =>
        ['atoll', 'run', app, ...typed.flat(), ...extra, ...tail].map(shellWord).join(' ');
      const terminal = new Terminal();
      const plan = { budget: options.budget, job, commandLine, only: only.map(parseOnly), out, timeoutNs: timeout };
      const report = await withVenue(options, { file: app, isSweep: true }, terminal, (venue) =>
        sweep(plan, venue, terminal),
      );
      if (report.planned === 0) throw new UsageError('the program makes no call that could be failed');
      terminal.output(describe(report));
      console.error(`atoll: the report is ${path.join(out, 'sweep.json')}`);
      if (report.groups.some(({ verdict }) => verdict !== 'handled')) process.exitCode = ExitCode.Failure;
    });
  addVenueOptions(command);
  // The flags of a run are kept as they were typed, to be shown in the commands that reproduce a finding.
  const keep = (option: Option) => (value?: string) =>
    typed.push([option.long ?? '', ...(value === undefined ? [] : [value])]);
  for (const option of runOptions().filter(({ long }) => long !== '--gdb'))
    command.addOption(option).on(`option:${option.name()}`, keep(option));
}
