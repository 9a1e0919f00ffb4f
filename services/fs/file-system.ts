import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { FsResult } from '#horizon/results/fs';
import {
  EntryType,
  MAX_PATH_LENGTH,
  OpenDirectoryMode,
  OpenMode,
  type IFileSystem,
} from '#horizon/sysmodules/fs/file-system';
import { Directory } from './directory';
import { File } from './file';
import { parsePath, type Path } from './path';
import type { Volume } from './volume/volume';

type In = Inputs<typeof IFileSystem>;
type Out = Outputs<typeof IFileSystem>;

/** A volume, as one client has opened it. */
export interface Mount {
  volume: Volume;
  /** The directory of the volume that the client sees as the root. */
  root?: Path;
  isReadOnly?: boolean;
  /** Absent where changes last without it. */
  commit?(): void;
  /** Called when the file system and all that was opened through it are closed. */
  unmount?(): void;
}

function checkMode(mode: number, oneOf: number, optional: number): void {
  if (!(mode & oneOf) || mode & ~(oneOf | optional)) throw FsResult.InvalidOpenMode;
}

export class FileSystem implements Handler<typeof IFileSystem> {
  private readonly volume: Volume;
  private users = 1;

  constructor(private readonly mount: Mount) {
    this.volume = mount.volume;
  }

  createFile({ path, size }: In['CreateFile']): void {
    if (size < 0) throw FsResult.InvalidSize;
    this.volume.createFile(this.resolveToChange(path), size);
  }

  deleteFile({ path }: In['DeleteFile']): void {
    this.volume.delete(this.resolveToChange(path), 'file');
  }

  createDirectory({ path }: In['CreateDirectory']): void {
    this.volume.createDirectory(this.resolveToChange(path));
  }

  deleteDirectory({ path }: In['DeleteDirectory']): void {
    if (parsePath(path).length === 0) throw FsResult.DirectoryNotDeletable;
    this.volume.delete(this.resolveToChange(path), 'directory');
  }

  deleteDirectoryRecursively({ path }: In['DeleteDirectoryRecursively']): void {
    if (parsePath(path).length === 0) throw FsResult.DirectoryNotDeletable;
    this.volume.deleteRecursively(this.resolveToChange(path));
  }

  cleanDirectoryRecursively({ path }: In['CleanDirectoryRecursively']): void {
    this.volume.clean(this.resolveToChange(path));
  }

  renameFile({ from, to }: In['RenameFile']): void {
    this.volume.rename(this.resolveToChange(from), this.resolveToChange(to), 'file');
  }

  renameDirectory(input: In['RenameDirectory']): void {
    const [from, to] = [this.resolveToChange(input.from), this.resolveToChange(input.to)];
    const [fromKey, toKey] = [this.volume.locks.keyOf(from), this.volume.locks.keyOf(to)];
    const isNested = fromKey !== toKey && (fromKey.startsWith(toKey) || toKey.startsWith(fromKey));
    if (isNested || parsePath(input.from).length === 0) throw FsResult.DirectoryNotRenamable;
    this.volume.rename(from, to, 'directory');
  }

  getEntryType({ path }: In['GetEntryType']): Out['GetEntryType'] {
    return { type: this.volume.get(this.resolve(path)).isDirectory ? EntryType.Directory : EntryType.File };
  }

  openFile({ path, mode }: In['OpenFile']): Out['OpenFile'] {
    const resolved = this.resolve(path);
    checkMode(mode, OpenMode.Read | OpenMode.Write, OpenMode.AllowAppend);
    if (this.mount.isReadOnly && mode !== OpenMode.Read) throw FsResult.InvalidOpenMode;
    const file = this.volume.openFile(resolved, Boolean(mode & OpenMode.Write));
    this.users++;
    return { file: new File(file, mode, () => this.dispose()) };
  }

  openDirectory({ path, mode }: In['OpenDirectory']): Out['OpenDirectory'] {
    const resolved = this.resolve(path);
    checkMode(mode, OpenDirectoryMode.Directories | OpenDirectoryMode.Files, OpenDirectoryMode.NoFileSize);
    const list = () => this.volume.list(this.volume.get(resolved, 'directory'));
    this.volume.get(resolved, 'directory');
    const unlock = this.volume.locks.acquire(resolved, false);
    this.users++;
    const close = (): void => {
      unlock();
      this.dispose();
    };
    return { directory: new Directory(list, mode, close) };
  }

  commit(): void {
    this.mount.commit?.();
  }

  getFreeSpaceSize({ path }: In['GetFreeSpaceSize']): Out['GetFreeSpaceSize'] {
    parsePath(path);
    return { size: this.volume.freeSpace };
  }

  getTotalSpaceSize({ path }: In['GetTotalSpaceSize']): Out['GetTotalSpaceSize'] {
    parsePath(path);
    return { size: this.volume.space.total };
  }

  getFileTimeStampRaw({ path }: In['GetFileTimeStampRaw']): Out['GetFileTimeStampRaw'] {
    const resolved = this.resolve(path);
    const { timeStamps } = this.volume;
    // The console's own answer for save data, which keeps no times.
    if (!timeStamps) throw FsResult.NotImplemented;
    const { created, modified } = timeStamps.of(this.volume.get(resolved).stats?.ino);
    return { timeStamp: { created, modified, accessed: modified, isValid: true } };
  }

  getFileSystemAttribute(): Out['GetFileSystemAttribute'] {
    const { maxNameLength } = this.volume.format;
    const limits = [maxNameLength, maxNameLength, MAX_PATH_LENGTH, MAX_PATH_LENGTH];
    return { attribute: { hasLimit: limits.map(() => true), limits } };
  }

  dispose(): void {
    if (--this.users === 0) this.mount.unmount?.();
  }

  private resolve(text: string): Path {
    const path = parsePath(text);
    return this.mount.root ? [...this.mount.root, ...path] : path;
  }

  private resolveToChange(text: string): Path {
    const path = this.resolve(text);
    if (this.mount.isReadOnly) throw FsResult.UnsupportedWriteForReadOnlyFileSystem;
    return path;
  }
}
