import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { MAX_MODULE_SIZE } from '#horizon/formats/program';
import { RunRequest } from '#proto/console';
import type { Program } from '#proto/program';
import { RunSettings, type ProgramInfo } from '#proto/settings';
import { UsageError } from '../errors';
import type { Draft } from '../options/group';
import { RUN_OPTION_GROUPS } from '../options/groups';
import { openProgram } from '../program/open';

/** The homebrew loader has this much room for a command line. */
const MAX_COMMAND_LINE = 2047;

export interface Invocation {
  app: string;
  guestArguments: string[];
  runFolder: string;
  /** The values of the flags in RUN_OPTION_GROUPS. */
  options: object;
}

export function isWithin(folder: string, file: string): boolean {
  const real = (at: string): string => (existsSync(at) ? realpathSync(at) : path.resolve(at));
  return `${real(file)}/`.startsWith(path.join(real(folder), '/'));
}

/** libnx opens its own file to find the romfs, so one that is not on the card is shown in the card's root. */
function placeOnCard(app: string, sdCard: string): Pick<ProgramInfo, 'sdPath' | 'overlayFile'> {
  const file = realpathSync(app);
  if (isWithin(sdCard, file)) return { sdPath: `/${path.relative(realpathSync(sdCard), file)}`, overlayFile: '' };
  return { sdPath: `/${path.basename(app).replaceAll(/["*:<>?\\|]/g, '_')}`, overlayFile: file };
}

function checkArguments(argv: string[]): void {
  const quoted = argv.find((argument) => argument.startsWith('"') || (argument.includes('"') && /\s/.test(argument)));
  if (quoted)
    throw new UsageError(`a guest cannot be given the argument ${quoted}: its command line has no escape for a quote`);
  if (argv.reduce((total, argument) => total + Buffer.byteLength(argument) + 3, 0) > MAX_COMMAND_LINE) {
    throw new UsageError(`the guest's arguments are longer than the ${MAX_COMMAND_LINE} bytes that a program can take`);
  }
}

/** They go to the kernel, and into the recording, as one message. */
function checkImages(programs: Program[]): void {
  const size = programs.flatMap(({ modules }) => modules).reduce((total, { image }) => total + image.length, 0);
  if (size > MAX_MODULE_SIZE)
    throw new UsageError(`the program and its sysmodules have ${size} bytes of code and data, and the limit is 1 GiB`);
}

/** Reads and checks all that a run needs, and writes nothing. */
export function buildRequest({ app, guestArguments, runFolder, options }: Invocation): Draft {
  const { program, info } = openProgram(app);
  const settings = { ...RunSettings.create(), runFolder: path.resolve(runFolder), program: info };
  const draft: Draft = { ...RunRequest.create(), settings, program };
  for (const group of RUN_OPTION_GROUPS) group.apply({ ...options, app } as never, draft);

  if (program.isNro) Object.assign(info, placeOnCard(app, draft.settings.storage?.sdCard ?? ''));
  program.arguments = [program.isNro ? `sdmc:${info.sdPath}` : path.basename(app), ...guestArguments];
  checkArguments(program.arguments);
  checkImages([program, ...draft.sysmodules]);
  return draft;
}
