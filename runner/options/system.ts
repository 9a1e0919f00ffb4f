import { InvalidArgumentError, Option } from 'commander';
import { DEFAULT_FIRMWARE, firmware, formatFirmware, type VersionText } from '#horizon/firmware';
import { DEFAULT_LANGUAGE, findLanguage, LANGUAGE_CODES } from '#horizon/sysmodules/settings/languages';
import { NetworkMode } from '#proto/network';
import type { OptionGroup } from './group';
import { integer } from './values';

interface Values {
  seed?: number;
  date?: number;
  timezone?: string;
  language?: string;
  firmware?: number;
  docked?: boolean;
}

const DEFAULT_DATE = '2025-01-01T12:00:00Z';

/** A time without a zone is UTC, and not the host's. */
function parseDate(text: string): number {
  const [, day = '', time = 'T00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:([T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?)?$/.exec(text.toUpperCase()) ?? [];
  const ms = Date.parse(`${day}T${time.slice(1)}${zone}`);
  if (!(ms >= 0) || !new Date(day).toISOString().startsWith(day)) {
    throw new InvalidArgumentError(`Give a date from 1970 on, as in ${DEFAULT_DATE}.`);
  }
  return ms;
}

function parseTimezone(name: string): string {
  try {
    const known = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
    // Intl may answer with an older name of the same zone; only its letter case is wanted.
    return known.toLowerCase() === name.toLowerCase() ? known : name;
  } catch {
    throw new InvalidArgumentError('Give an IANA name, as in Europe/Paris.');
  }
}

function parseLanguage(tag: string): string {
  const language = findLanguage(tag);
  if (!language) throw new InvalidArgumentError(`The console has ${LANGUAGE_CODES.join(', ')}.`);
  return language;
}

function parseFirmware(text: string): number {
  if (!/^[1-9]\d?\.\d\d?\.\d\d?$/.test(text)) throw new InvalidArgumentError('Give three numbers, as in 18.1.0.');
  return firmware(text as VersionText);
}

/** Applied after the network's flags. */
export const systemOptions: OptionGroup<Values> = {
  options: () => [
    new Option('--seed <n>', 'the source of all randomness (default: 0)').argParser(integer(0)),
    new Option('--date <iso>', `the date at the start (default: ${DEFAULT_DATE}; now, with --net host)`).argParser(
      parseDate,
    ),
    new Option('--timezone <name>', 'an IANA time zone (default: UTC)').argParser(parseTimezone),
    new Option('--language <tag>', `the system language (default: ${DEFAULT_LANGUAGE})`).argParser(parseLanguage),
    new Option('--firmware <x.y.z>', `the system version (default: ${formatFirmware(DEFAULT_FIRMWARE)})`).argParser(
      parseFirmware,
    ),
    new Option('--docked', 'start in the dock'),
  ],
  apply(values, { settings }) {
    settings.seed = values.seed ?? 0;
    settings.dateMs =
      values.date ?? (settings.network?.mode === NetworkMode.HOST ? Date.now() : Date.parse(DEFAULT_DATE));
    settings.timezone = values.timezone ?? 'UTC';
    settings.language = values.language ?? DEFAULT_LANGUAGE;
    settings.firmware = values.firmware ?? DEFAULT_FIRMWARE;
    settings.docked = values.docked ?? false;
  },
};
