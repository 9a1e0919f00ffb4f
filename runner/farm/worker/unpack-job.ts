// Turns a job's run into one that this machine can do. Nothing in a job is trusted, and every path is made here.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Content, FarmFlag, FarmInput, FarmRun } from '#proto/farm';
import { InputSteps } from '#proto/input';
import type { NetworkMode } from '#proto/network';
import { UsageError } from '../../errors';
import type { Run } from '../../run/venue';
import { FILE_FLAGS, PLAIN_FLAGS } from '../flags';
import { NETWORK_MODES, networkName } from '../network';
import type { Shelf } from '../store/shelf';
import { checkPlace, type Unpacker } from '../store/unpack';

export interface UnpackedRun extends Run {
  /** The folder from which its card and saves are copied. */
  fixtures: string | undefined;
}

function checked(flag: string, allowed: string[]): string {
  if (allowed.includes(flag)) return flag;
  throw new UsageError(`a job cannot use --${flag}`);
}

/** As one word, so that no value can be taken for a flag. */
function wordOf({ name, value }: FarmFlag): string {
  return `--${checked(name, PLAIN_FLAGS)}${value === undefined ? '' : `=${value}`}`;
}

export class JobUnpacker {
  constructor(
    private readonly unpacker: Unpacker,
    private readonly shelf: Shelf,
    private readonly mostNet: NetworkMode,
  ) {}

  async run(run: FarmRun, runFolder: string): Promise<UnpackedRun> {
    if (run.failure) throw new UsageError(run.failure.message);
    if (!NETWORK_MODES.includes(run.net) || run.net > this.mostNet)
      throw new UsageError(`this worker does not allow --net ${networkName(run.net)}`);
    if (!run.program || run.timeoutNs === 0) throw new UsageError('a job needs a program and a timeout');
    const flags = [`--net=${networkName(run.net)}`];
    for (const input of run.inputs) flags.push(`--${checked(input.flag, FILE_FLAGS)}=${await this.input(input)}`);
    // Last, since one that lacks its value would take the next word for it.
    flags.push(...run.flags.map(wordOf));
    const fixtures = run.fixtures && (await this.folder(run.fixtures));
    const given = (name: string): string | undefined =>
      fixtures && existsSync(path.join(fixtures, name)) ? path.join(fixtures, name) : undefined;
    const card = given('sd');
    const job: Run['job'] = {
      app: await this.input(run.program),
      guestArguments: run.arguments,
      flags,
      steps: InputSteps.decode(await this.unpacker.bytes(run.steps)).steps,
      sd: card === undefined ? {} : { '/': card },
      saves: given('saves'),
    };
    return { job, timeoutNs: run.timeoutNs, runFolder, fixtures };
  }

  private async input({ name, folder }: FarmInput): Promise<string> {
    if (!folder) throw new UsageError(`a job has no content for ${name}`);
    return path.join(await this.folder(folder), checkPlace(name));
  }

  private folder(content: Content): Promise<string> {
    return this.shelf.folder(content, this.unpacker);
  }
}
