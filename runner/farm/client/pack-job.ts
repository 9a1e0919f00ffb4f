// Turns runs, which name files of this machine, into jobs, which name none.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { FarmRun, type Content, type FarmInput } from '#proto/farm';
import { InputSteps } from '#proto/input';
import { NetworkMode } from '#proto/network';
import { ConsoleError, reasonOf, UsageError } from '../../errors';
import { readInputScript } from '../../input-script/parse';
import { runOptions } from '../../options/settings';
import type { Job } from '../../run/job';
import type { Run } from '../../run/venue';
import { FILE_FLAGS, PLAIN_FLAGS } from '../flags';
import { networkMode } from '../network';
import { gather, TooLargeError, type Packer, type Sources } from '../store/pack';
import { hashOf } from '../store/pieces';

/** What Atoll looks for beside a program. */
const NEIGHBOURS = ['.elf', '.npdm'];
const TAKES_VALUE = new Set(runOptions().flatMap(({ long, required }) => (required ? [long] : [])));

function* flagsIn({ flags }: Job): Generator<[name: string, value: string | undefined]> {
  for (let at = 0; at < flags.length; at++) {
    const flag = flags[at] ?? '';
    yield [flag.slice('--'.length), TAKES_VALUE.has(flag) ? flags[++at] : undefined];
  }
}

export function checkFlags(job: Job): void {
  for (const [name] of flagsIn(job)) {
    if (![...PLAIN_FLAGS, ...FILE_FLAGS, 'net', 'input'].includes(name))
      throw new UsageError(`--${name} cannot be used on a farm: it names something of the host that does the run`);
  }
}

/** The files of an exefs folder, by their names; or a file, with no name. */
function filesOf(input: string): string[] {
  if (!statSync(input).isDirectory()) return [''];
  return readdirSync(input)
    .filter((name) => statSync(path.join(input, name), { throwIfNoEntry: false })?.isFile())
    .sort();
}

function sourcesOfInput(file: string, isProgram: boolean): Sources {
  const sources: Sources = new Map();
  const { dir, base, name } = path.parse(file);
  for (const member of filesOf(file)) gather(sources, path.join(base, member), path.join(file, member), 'follow');
  for (const neighbour of isProgram ? NEIGHBOURS.map((extension) => name + extension) : []) {
    if (existsSync(path.join(dir, neighbour))) gather(sources, neighbour, path.join(dir, neighbour), 'follow');
  }
  return sources;
}

function sourcesOfFixtures({ sd, saves }: Job): Sources {
  const sources: Sources = new Map();
  const add = (place: string, source: string): void => {
    try {
      gather(sources, place, source, 'follow');
    } catch (error) {
      throw new UsageError(`cannot copy ${source}: ${reasonOf(error)}`);
    }
  };
  for (const [place, source] of Object.entries(sd)) {
    const target = path.join('sd', place.replace(/^sdmc:/i, '').replaceAll('\\', '/'), '.').replace(/\/$/, '');
    if (!`${target}/`.startsWith('sd/')) throw new UsageError(`${place} is outside the card`);
    add(target, source);
  }
  if (saves) add('saves', saves);
  return sources;
}

/** Most runs of a submission share their files, which are read once. */
export class JobPacker {
  private readonly folders = new Map<string, Promise<Content>>();
  private readonly programHashes = new Map<string, string>();

  constructor(private readonly packer: Packer) {}

  async run({ job, timeoutNs }: Run): Promise<FarmRun> {
    const run = { ...FarmRun.create(), arguments: job.guestArguments, net: NetworkMode.OFF, timeoutNs };
    try {
      await this.fill(run, job);
      return run;
    } catch (error) {
      if (error instanceof TooLargeError || error instanceof ConsoleError) throw error;
      const failure = { message: (error as Error).message, isUsage: true };
      return { ...FarmRun.create(), net: NetworkMode.OFF, failure };
    }
  }

  /** For a single file, what sha256sum prints. */
  programHash(runs: Run[]): string {
    const apps = [...new Set(runs.map(({ job }) => job.app))];
    const key = apps.join('\0');
    if (!this.programHashes.has(key)) {
      const hashes = apps.flatMap((app) => filesOf(app).map((name) => hashOf(readFileSync(path.join(app, name)))));
      this.programHashes.set(key, hashes.length === 1 ? hashes.join() : hashOf(hashes.join()));
    }
    return this.programHashes.get(key) ?? '';
  }

  private async fill(run: FarmRun, job: Job): Promise<void> {
    let steps = job.steps;
    run.program = await this.input('', job.app);
    for (const [name, value] of flagsIn(job)) {
      if (name === 'net') run.net = networkMode(value ?? '');
      else if (name === 'input') steps = [...readInputScript(value ?? ''), ...job.steps];
      else if (FILE_FLAGS.includes(name)) run.inputs.push(await this.input(name, value ?? ''));
      else run.flags.push({ name, value });
    }
    run.steps = await this.packer.bytes(InputSteps.encode({ steps }).finish());
    const fixtures = [...Object.values(job.sd), job.saves].filter(Boolean).join(' and ');
    if (fixtures) run.fixtures = await this.folder([job.sd, job.saves], fixtures, () => sourcesOfFixtures(job));
  }

  private async input(flag: string, given: string): Promise<FarmInput> {
    const [file, isProgram] = [path.resolve(given), flag === '' || flag === 'sysmodule'];
    const folder = await this.folder([file, isProgram], given, () => sourcesOfInput(file, isProgram));
    return { flag, name: path.basename(file), folder };
  }

  private folder(identity: unknown, what: string, sources: () => Sources): Promise<Content> {
    const key = JSON.stringify(identity);
    const packing = this.folders.get(key) ?? this.packer.folder(what, sources(), { isShared: true });
    this.folders.set(key, packing);
    return packing;
  }
}
