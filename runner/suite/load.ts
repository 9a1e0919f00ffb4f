// Turns a suite file into cases that are ready to run. Every mistake is found here, before anything runs.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError } from 'commander';
import { UsageError } from '../errors';
import { RuleError } from '../faults/names';
import { parseFault } from '../faults/parse';
import { parseTarget } from '../faults/target';
import { parseInputScript } from '../input-script/parse';
import { ScriptError } from '../input-script/script-error';
import { flagsOf, parseFlags, resolvePath, type Settings } from '../options/settings';
import { duration } from '../options/values';
import { requestFor, type Job } from '../run/job';
import { Suite, type Expectations, type RunFields } from './schema';
import { SuiteSource, type FieldPath } from './source';

/** What one console does in a case. The paths of golden files are absolute. */
export interface Part {
  /** Empty in a case of one console. */
  name: string;
  job: Job;
  timeoutNs: number;
  expect: Expectations;
}

export interface Case {
  name: string;
  file: string;
  line: number;
  parts: Part[];
}

/** The defaults, a case, a console or a row of the matrix: later ones win, field by field. */
interface Layer {
  path: FieldPath;
  fields: RunFields;
}

const DEFAULT_TIMEOUT = '2m';
const MAX_CASES = 100_000;

class Loader {
  private readonly folder: string;
  /** Reading a program is slow, and most cases share theirs. */
  private readonly checked = new Set<string>();

  constructor(private readonly source: SuiteSource) {
    this.folder = path.dirname(source.file);
  }

  part(name: string, layers: Layer[], row: Settings): Part {
    const own = layers.at(-1)?.path ?? [];
    const last = <K extends keyof RunFields, T>(
      key: K,
      convert: (value: NonNullable<RunFields[K]>, at: FieldPath) => T,
    ): T | undefined => {
      const layer = layers.findLast(({ fields }) => fields[key] !== undefined);
      const at = [...(layer?.path ?? []), key];
      return layer && this.at(at, () => convert(layer.fields[key] as NonNullable<RunFields[K]>, at));
    };
    const merged = (key: 'settings' | 'stop'): Settings =>
      Object.assign({}, ...layers.map(({ fields }) => fields[key]));
    for (const layer of layers) this.check(layer);

    const app = last('program', (file) => this.existing(file));
    if (app === undefined) throw this.source.fault(own, 'there is no program, here or in the defaults');
    const settings = { ...merged('settings'), ...row, ...merged('stop'), fault: last('faults', (rules) => rules) };
    const job: Job = {
      app,
      guestArguments: last('args', (args) => args) ?? [],
      flags: flagsOf(settings, this.folder),
      steps: last('input', (lines, at) => this.steps(lines, at)) ?? [],
      sd: last('sd', (sd) => this.fixtures(sd)) ?? {},
      saves: last('saves', (folder) => this.existing(folder)),
    };
    const key = JSON.stringify([app, job.guestArguments, job.flags]);
    if (!this.checked.has(key)) this.at(own, () => requestFor(job, '.'));
    this.checked.add(key);
    const expect = Object.assign({}, ...layers.map(({ fields }) => fields.expect)) as Expectations;
    return {
      name,
      job,
      timeoutNs: last('timeout', duration) ?? duration(DEFAULT_TIMEOUT),
      expect: this.placeGoldens(expect, row),
    };
  }

  checkSettings(at: FieldPath, settings: Settings = {}): void {
    for (const [name, value] of Object.entries(settings))
      this.at([...at, name], () => parseFlags(flagsOf({ [name]: value }, this.folder)));
  }

  private at<T>(field: FieldPath, work: () => T): T {
    try {
      return work();
    } catch (error) {
      const isMistake = [UsageError, RuleError, InvalidArgumentError].some((kind) => error instanceof kind);
      if (error instanceof ScriptError) throw new UsageError(error.message.replace(/(, line \d+):/, '$1, input:'));
      throw isMistake ? this.source.fault(field, (error as Error).message) : error;
    }
  }

  private check({ path: at, fields }: Layer): void {
    this.checkSettings([...at, 'settings'], fields.settings);
    this.checkSettings([...at, 'stop'], fields.stop);
    // A homebrew sysmodule's port is checked with the whole request.
    fields.faults?.forEach((rule, index) =>
      this.at([...at, 'faults', index], () => parseFault(rule, { allowsAnyPort: true })),
    );
    for (const key of ['called', 'not-called'] as const) {
      fields.expect?.ipc?.[key]?.forEach((target, index) =>
        this.at([...at, 'expect', 'ipc', key, index], () => {
          if (parseTarget(target, Boolean(fields.settings?.sysmodule)).target === 'svc')
            throw new RuleError('SVCs are not traced');
        }),
      );
    }
  }

  private existing(file: string): string {
    const resolved = resolvePath(this.folder, file);
    if (!existsSync(resolved)) throw new UsageError(`${resolved} does not exist`);
    return resolved;
  }

  private fixtures(sd: string | Record<string, string>): Job['sd'] {
    const places = typeof sd === 'string' ? { '/': sd } : sd;
    return Object.fromEntries(Object.entries(places).map(([place, file]) => [place, this.existing(file)]));
  }

  /** The script is padded to its place in the suite, so that its mistakes name the suite's lines. */
  private steps(lines: string[], at: FieldPath): Job['steps'] {
    const script = lines.reduce((text, line, index) => {
      const gap = this.source.firstLineOf([...at, index], line) - text.split('\n').length;
      return text + '\n'.repeat(Math.max(gap, text ? 1 : 0)) + line;
    }, '');
    return parseInputScript(script, this.source.file);
  }

  /** `{language}` in a golden file's name stands for that setting of the matrix. */
  private placeGoldens(expect: Expectations, row: Settings): Expectations {
    const fill = (name: string): string =>
      name.replaceAll(/\{([\w-]+)\}/g, (whole, setting: string) => String(row[setting] ?? whole));
    const place = (key: string, value: unknown): unknown =>
      key === 'golden' && typeof value === 'string' ? resolvePath(this.folder, fill(value)) : value;
    return JSON.parse(JSON.stringify(expect), place) as Expectations;
  }
}

function rowsOf(matrix: Record<string, Settings[string][] | undefined>): Settings[] {
  return Object.entries(matrix).reduce<Settings[]>(
    (rows, [name, values = []]) =>
      rows.slice(0, MAX_CASES + 1).flatMap((row) => values.map((value) => ({ ...row, [name]: value }))),
    [{}],
  );
}

export function loadSuite(file: string): Case[] {
  const source = new SuiteSource(file);
  const { data: suite, error } = Suite.safeParse(source.value);
  if (error) {
    const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
    const message = issue?.message.replace(/^Invalid input: (expected \w+, received undefined$)?/, (_, absent) =>
      absent ? 'it is missing' : '',
    );
    throw source.fault(
      [...(issue?.path ?? []), ...(issue && 'keys' in issue ? issue.keys.slice(0, 1) : [])],
      message ?? '',
    );
  }
  const loader = new Loader(source);
  const names = new Set<string>();
  const defaults = { path: ['defaults'], fields: suite.defaults ?? {} };
  loader.checkSettings(['defaults', 'matrix'], suite.defaults?.matrix);
  return suite.cases.flatMap((fields, index) => {
    const at = ['cases', index];
    loader.checkSettings([...at, 'matrix'], fields.matrix);
    const rows = rowsOf({ ...suite.defaults?.matrix, ...fields.matrix });
    if (names.size + rows.length > MAX_CASES) throw source.fault(at, `a suite has at most ${MAX_CASES} cases`);
    return rows.map((row) => {
      const label = Object.entries(row)
        .map(([setting, value]) => `${setting}=${String(value)}`)
        .join(', ');
      const name = label ? `${fields.name} [${label}]` : fields.name;
      if (names.has(name)) throw source.fault([...at, 'name'], `there is already a case named ${name}`);
      names.add(name);
      const layers = [defaults, { path: at, fields }];
      const parts = fields.consoles?.map((own, place) =>
        loader.part(own.name, [...layers, { path: [...at, 'consoles', place], fields: own }], row),
      );
      return { name, file, line: source.lineOf(at), parts: parts ?? [loader.part('', layers, row)] };
    });
  });
}
