import { alignUp } from '#horizon/binary/codec';
import type { Format } from './format';
import { errnoOf } from './host-errors';
import { sizeOf, type Entry, type Tree } from './tree';

/** A volume's free space. It follows from the volume's size and contents, never from the host's disk. */
export class Space {
  /** Counted on first need, since most runs only read. */
  private used?: number;

  constructor(
    readonly total: number,
    private readonly format: Format,
    private readonly tree: Tree,
  ) {}

  get free(): number {
    this.used ??= this.measureContents(this.tree.root);
    return Math.max(0, this.total - this.used);
  }

  /** Runs a change to an entry's size if there is room for it. An entry that does not exist has no size. */
  resize(from: number | undefined, to: number | undefined, change: () => void): void {
    const growth = this.footprint(to) - this.footprint(from);
    if (growth > 0 && growth > this.free) throw this.format.fullResult;
    change();
    if (this.used !== undefined) this.used += growth;
  }

  private footprint(size: number | undefined): number {
    return size === undefined ? 0 : alignUp(Math.max(size, 1), this.format.blockSize);
  }

  private measureContents(directory: Entry): number {
    let total = 0;
    for (const entry of this.readableEntries(directory)) {
      total += this.footprint(sizeOf(entry)) + (entry.isDirectory ? this.measureContents(entry) : 0);
    }
    return total;
  }

  /** One folder that we may not read, such as lost+found, must not make the whole volume unwritable. */
  private readableEntries(directory: Entry): Entry[] {
    try {
      return this.tree.list(directory);
    } catch (thrown) {
      if (errnoOf(thrown) === 'EACCES') return [];
      throw thrown;
    }
  }
}
