import { readdirSync, statSync } from 'node:fs';

interface Names {
  /** The folder's change time when these were right. */
  changedAt: bigint;
  byFolded: Map<string, string>;
}

const MAX_FOLDERS = 256;

function changeTimeOf(folder: string): bigint {
  return statSync(folder, { bigint: true }).ctimeNs;
}

/** Finds how the host spells a name, without reading the whole folder again for each file that is created in it. */
export class NameIndex {
  private readonly folders = new Map<string, Names>();

  constructor(private readonly fold: (name: string) => string) {}

  spellingOf(folder: string, name: string): string | undefined {
    const changedAt = changeTimeOf(folder);
    let names = this.folders.get(folder);
    if (names?.changedAt !== changedAt) {
      if (this.folders.size >= MAX_FOLDERS) this.folders.clear();
      // Of several spellings the map keeps the last, so the order must not be the host's.
      const spellings = readdirSync(folder).sort().reverse();
      names = { changedAt, byFolded: new Map(spellings.map((spelling) => [this.fold(spelling), spelling])) };
      this.folders.set(folder, names);
    }
    return names.byFolded.get(this.fold(name));
  }

  added(folder: string, name: string): void {
    const names = this.folders.get(folder);
    if (!names) return;
    names.byFolded.set(this.fold(name), name);
    names.changedAt = changeTimeOf(folder);
  }

  /** The host's change times are too coarse to show every change, so our own are announced. */
  removed(folder: string, name: string): void {
    const names = this.folders.get(folder);
    if (!names) return;
    if (names.byFolded.get(this.fold(name)) === name) names.byFolded.delete(this.fold(name));
    names.changedAt = changeTimeOf(folder);
  }

  clear(): void {
    this.folders.clear();
  }
}
