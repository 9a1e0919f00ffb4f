// Turns a guest's path into a host's. This is what confines a guest: a path is walked one name at a time, and only
// through real directories. Symbolic links, devices and pipes do not exist for it.
import { lstatSync, mkdirSync, readdirSync, statSync, type Stats } from 'node:fs';
import { FsResult } from '#horizon/results/fs';
import type { Path } from '../path';
import type { Format } from './format';
import { errnoOf } from './host-errors';
import { NameIndex } from './name-index';

export interface Entry {
  readonly name: string;
  readonly parent?: Entry;
  readonly hostPath: string;
  readonly isDirectory: boolean;
  /** Absent for a directory that exists only to lead to the overlay. */
  readonly stats?: Stats;
  /** On the way to the overlay, the names that remain. */
  readonly toOverlay?: Path;
}

/** A host file that is shown at a path of the volume, in place of whatever is there. */
export interface Overlay {
  path: Path;
  hostPath: string;
}

export class Tree {
  readonly names: NameIndex;
  readonly root: Entry;

  constructor(
    folder: string,
    private readonly format: Format,
    private readonly overlay?: Overlay,
  ) {
    this.names = new NameIndex(format.fold);
    this.root = { name: '', hostPath: folder, isDirectory: true, stats: statSync(folder), toOverlay: overlay?.path };
  }

  find(path: Path): Entry | undefined {
    for (const name of path) {
      const objection = this.format.objectionTo(name);
      if (objection) throw objection;
    }
    let entry: Entry | undefined = this.root;
    for (const name of path) entry = entry?.isDirectory ? this.child(entry, name) : undefined;
    return entry;
  }

  /** Sorted by name, since the host's order differs from one machine to the next. */
  list(directory: Entry): Entry[] {
    const { fold } = this.format;
    const overlayName = directory.toOverlay?.[0];
    const names = (directory.stats ? readdirSync(directory.hostPath) : []).filter(
      (name) => !this.format.objectionTo(name) && (overlayName === undefined || fold(name) !== fold(overlayName)),
    );
    const entries = names.map((name) => onDisk(directory, name));
    if (overlayName !== undefined) entries.push(this.child(directory, overlayName));
    return entries.filter((entry) => entry !== undefined).sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** The directory in which a new entry of this path belongs, made real if it was not. */
  parentForNew(path: Path): Entry {
    const parent = this.find(path.slice(0, -1));
    if (!parent?.isDirectory) throw FsResult.PathNotFound;
    this.materialize(parent);
    return parent;
  }

  private materialize({ stats, parent, hostPath, name }: Entry): void {
    if (stats || !parent) return;
    this.materialize(parent);
    mkdirSync(hostPath);
    this.names.added(parent.hostPath, name);
  }

  private child(parent: Entry, name: string): Entry | undefined {
    const [overlayName, ...toOverlay] = parent.toOverlay ?? [];
    const { overlay, format } = this;
    if (!overlay || overlayName === undefined || format.fold(overlayName) !== format.fold(name)) {
      return this.hostChild(parent, name);
    }
    if (toOverlay.length === 0) {
      const { hostPath } = overlay;
      return { name: overlayName, parent, hostPath, isDirectory: false, stats: statSync(hostPath), toOverlay };
    }
    const real = this.hostChild(parent, overlayName);
    if (real?.isDirectory) return { ...real, toOverlay };
    return { name: overlayName, parent, hostPath: `${parent.hostPath}/${overlayName}`, isDirectory: true, toOverlay };
  }

  private hostChild(parent: Entry, name: string): Entry | undefined {
    if (!parent.stats) return undefined;
    const exact = onDisk(parent, name);
    if (exact) return exact;
    const spelling = this.names.spellingOf(parent.hostPath, name);
    return spelling === undefined ? undefined : onDisk(parent, spelling);
  }
}

function onDisk(parent: Entry, name: string): Entry | undefined {
  const hostPath = `${parent.hostPath}/${name}`;
  const stats = statsOf(hostPath);
  if (!stats?.isFile() && !stats?.isDirectory()) return undefined;
  return { name, parent, hostPath, isDirectory: stats.isDirectory(), stats };
}

function statsOf(hostPath: string): Stats | undefined {
  try {
    return lstatSync(hostPath, { throwIfNoEntry: false });
  } catch (thrown) {
    // FAT counts a name's characters and the host its bytes: what the host cannot name is simply not there.
    if (errnoOf(thrown) === 'ENAMETOOLONG') return undefined;
    throw thrown;
  }
}

export function sizeOf(entry: Entry): number {
  return entry.isDirectory ? 0 : (entry.stats?.size ?? 0);
}
