// A host folder with the rules of one of the console's file systems. Methods throw the console's results.
import * as fs from 'node:fs';
import { FsResult } from '#horizon/results/fs';
import type { Path } from '../path';
import type { Format } from './format';
import { onHost } from './host-errors';
import { HostFile, unshare } from './host-file';
import { Locks } from './locks';
import { OpenFile } from './open-file';
import { Space } from './space';
import type { TimeStamps } from './time-stamps';
import { sizeOf, Tree, type Entry, type Overlay } from './tree';

export interface VolumeOptions {
  folder: string;
  format: Format;
  size: number;
  timeStamps?: TimeStamps;
  overlay?: Overlay;
}

export type Kind = 'file' | 'directory';

export class Volume {
  readonly format: Format;
  readonly locks: Locks;
  readonly space: Space;
  readonly timeStamps?: TimeStamps;
  private readonly tree: Tree;

  constructor({ folder, format, size, timeStamps, overlay }: VolumeOptions) {
    this.format = format;
    this.timeStamps = timeStamps;
    this.tree = this.onHost(() => new Tree(folder, format, overlay));
    this.space = new Space(size, format, this.tree);
    this.locks = new Locks(format);
    // Being open for reading is all that it takes to keep the overlay from being written, moved or deleted.
    if (overlay) this.locks.acquire(overlay.path, false);
  }

  get freeSpace(): number {
    return this.onHost(() => this.space.free);
  }

  has(path: Path): boolean {
    return this.onHost(() => this.tree.find(path)) !== undefined;
  }

  /** To the console, an entry of the wrong kind is one that is not there. */
  get(path: Path, kind?: Kind): Entry {
    const entry = this.onHost(() => this.tree.find(path));
    if (!entry || (kind && entry.isDirectory !== (kind === 'directory'))) throw FsResult.PathNotFound;
    return entry;
  }

  list(directory: Entry): Entry[] {
    return this.onHost(() => this.tree.list(directory));
  }

  createFile(path: Path, size: number): void {
    this.create(path, size, (hostPath) => {
      fs.closeSync(fs.openSync(hostPath, 'wx'));
      try {
        if (size > 0) fs.truncateSync(hostPath, size);
      } catch (thrown) {
        fs.unlinkSync(hostPath);
        throw thrown;
      }
    });
  }

  createDirectory(path: Path): void {
    this.create(path, 0, (hostPath) => fs.mkdirSync(hostPath));
  }

  /** Makes the directories of a path that are not there yet. */
  ensureDirectory(path: Path): void {
    for (let depth = 1; depth <= path.length; depth++) {
      const above = path.slice(0, depth);
      if (!this.has(above)) this.createDirectory(above);
    }
  }

  openFile(path: Path, isWriter: boolean): OpenFile {
    const { hostPath, stats, parent } = this.get(path, 'file');
    const unlock = this.locks.acquire(path, isWriter);
    try {
      return this.onHost(() => {
        if (isWriter && parent && stats && stats.nlink > 1) unshare(hostPath, parent.hostPath);
        const file = new HostFile(hostPath, isWriter ? fs.constants.O_RDWR : fs.constants.O_RDONLY);
        return new OpenFile(this, file, unlock);
      });
    } catch (thrown) {
      unlock();
      throw thrown;
    }
  }

  delete(path: Path, kind: Kind): void {
    const entry = this.get(path, kind);
    if (entry.isDirectory && this.list(entry).length > 0) throw FsResult.DirectoryNotEmpty;
    this.locks.checkClosed(path);
    this.onHost(() => this.remove(entry));
  }

  deleteRecursively(path: Path): void {
    const directory = this.get(path, 'directory');
    this.locks.checkClosed(path);
    this.onHost(() => this.remove(directory));
  }

  clean(path: Path): void {
    const directory = this.get(path, 'directory');
    this.locks.checkContentsClosed(path);
    this.onHost(() => this.tree.list(directory).forEach((entry) => this.remove(entry)));
  }

  rename(from: Path, to: Path, kind: Kind): void {
    const source = this.get(from, kind);
    this.onHost(() => {
      const existing = this.tree.find(to);
      // A change of case alone finds the source in its own way.
      if (existing && existing.hostPath !== source.hostPath) throw FsResult.PathAlreadyExists;
      this.locks.checkClosed(from);
      const { folder, name, hostPath } = this.placeFor(to);
      if (hostPath === source.hostPath) return;
      // The host would replace an entry that the guest cannot see.
      if (!existing && fs.lstatSync(hostPath, { throwIfNoEntry: false })) throw FsResult.PathAlreadyExists;
      fs.renameSync(source.hostPath, hostPath);
      this.forget(source);
      this.tree.names.added(folder, name);
    });
  }

  private create(path: Path, size: number, make: (hostPath: string) => void): void {
    this.onHost(() => {
      if (this.tree.find(path)) throw FsResult.PathAlreadyExists;
      const { folder, name, hostPath } = this.placeFor(path);
      this.space.resize(undefined, size, () => make(hostPath));
      this.tree.names.added(folder, name);
      this.timeStamps?.created(fs.lstatSync(hostPath).ino);
    });
  }

  private placeFor(path: Path): { folder: string; name: string; hostPath: string } {
    const folder = this.tree.parentForNew(path).hostPath;
    const name = path.at(-1) ?? '';
    return { folder, name, hostPath: `${folder}/${name}` };
  }

  private remove(entry: Entry): void {
    if (entry.isDirectory) this.tree.list(entry).forEach((child) => this.remove(child));
    // What the guest cannot see it cannot delete: such a directory stays, as one that is not empty.
    this.space.resize(sizeOf(entry), undefined, () =>
      (entry.isDirectory ? fs.rmdirSync : fs.unlinkSync)(entry.hostPath),
    );
    if (entry.stats) this.timeStamps?.deleted(entry.stats.ino);
    this.forget(entry);
  }

  private forget({ parent, name, isDirectory }: Entry): void {
    if (isDirectory) this.tree.names.clear();
    else if (parent) this.tree.names.removed(parent.hostPath, name);
  }

  private onHost<T>(work: () => T): T {
    return onHost(this.format.fullResult, work);
  }
}
