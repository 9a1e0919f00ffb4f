// The flags of `atoll run` as data, for suites and the library: `{ language: 'fr', docked: true }`.
import path from 'node:path';
import { Command, CommanderError, type Option } from 'commander';
import { UsageError } from '../errors';
import { RUN_OPTION_GROUPS } from './groups';

type Scalar = string | number | boolean;
export type Settings = Record<string, Scalar | Scalar[] | undefined>;

export function runOptions(): Option[] {
  return RUN_OPTION_GROUPS.flatMap((group) => group.options());
}

/** A flag's name without its dashes, and without the `no-` of one that turns something off. */
export function settingName(option: Option): string {
  return option.name().replace(/^no-/, '');
}

export function sameName(a: string, b: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replaceAll(/[-_ ]/g, '');
  return plain(a) === plain(b);
}

const TRUTHS: Record<string, boolean> = { true: true, yes: true, on: true, false: false, no: false, off: false };

export function truthOf(value: unknown): boolean | undefined {
  const word = String(value).toLowerCase();
  return Object.hasOwn(TRUTHS, word) ? TRUTHS[word] : undefined;
}

function flagsFor(option: Option, value: Scalar, folder: string): string[] {
  const flag = option.long ?? '';
  if (option.required)
    return [flag, /<(file|dir)>/.test(option.flags) ? resolvePath(folder, String(value)) : String(value)];
  if (truthOf(value) === undefined) throw new UsageError(`${settingName(option)} is true or false`);
  return truthOf(value) === option.negate ? [] : [flag];
}

/** Also takes a path as Windows writes it. */
export function resolvePath(folder: string, file: string): string {
  return path.resolve(folder, file.replaceAll('\\', '/'));
}

/** Relative paths start from `folder`. */
export function flagsOf(settings: Settings, folder: string): string[] {
  const options = runOptions();
  return Object.entries(settings).flatMap(([name, values = []]) => {
    const option = options.find((candidate) => sameName(settingName(candidate), name));
    if (!option) throw new UsageError(`there is no setting ${name}`);
    return [values].flat().flatMap((value) => flagsFor(option, value, folder));
  });
}

/** Gives what `buildRequest` takes. */
export function parseFlags(flags: string[]): object {
  const command = new Command().exitOverride().configureOutput({ outputError: () => undefined });
  for (const option of runOptions()) command.addOption(option);
  try {
    return command.parse(flags, { from: 'user' }).opts();
  } catch (error) {
    throw error instanceof CommanderError ? new UsageError(error.message.replace(/^error: /, '')) : error;
  }
}
