// The host's copy of the IANA database. Intl has the same rules, but tells neither abbreviations nor daylight saving.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parseTzif } from './tzif';
import type { Zone } from './zone';

const FOLDER = '/usr/share/zoneinfo';
const INDEX_FILE = 'tzdata.zi';

/** A zone's line starts `Z name`, and a link's `L target name`. */
const NAME_LINE = /^(?:Z|L \S+) (\S+)/gm;

export class ZoneDatabase {
  private cachedIndex?: { version: string; targets: Map<string, string> };
  private cachedNames?: string[];

  get version(): string {
    return this.index.version;
  }

  get names(): string[] {
    return (this.cachedNames ??= [...this.index.targets.keys()].sort());
  }

  /** The database's name for a zone that a user gave in any letter case, or by an alias that only Intl knows. */
  spell(name: string): string {
    if (existsSync(path.join(FOLDER, name))) return name;
    const listed = this.names.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
    return listed ?? new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  }

  /** `name` becomes a path, so check one from a guest against `names` first. */
  load(name: string): Zone | undefined {
    // Debian packages the files of old names apart, but the index knows what they stand for.
    const target = existsSync(path.join(FOLDER, name)) ? name : this.index.targets.get(name);
    const file = target && path.join(FOLDER, target);
    return file && existsSync(file) ? parseTzif(readFileSync(file)) : undefined;
  }

  private get index(): { version: string; targets: Map<string, string> } {
    if (this.cachedIndex) return this.cachedIndex;
    const file = path.join(FOLDER, INDEX_FILE);
    if (!existsSync(file)) throw new Error(`${file} is missing: install the Debian package tzdata`);
    const text = readFileSync(file, 'latin1');
    const targets = new Map([...text.matchAll(NAME_LINE)].map(([line, name = '']) => [name, line.split(' ')[1] ?? '']));
    return (this.cachedIndex = { version: /^# version (\S+)/.exec(text)?.[1] ?? '', targets });
  }
}
