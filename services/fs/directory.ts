import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { EntryType, OpenDirectoryMode, type DirectoryEntry, type IDirectory } from '#horizon/sysmodules/fs/file-system';
import { sizeOf, type Entry } from './volume/tree';

type In = Inputs<typeof IDirectory>;
type Out = Outputs<typeof IDirectory>;

export class Directory implements Handler<typeof IDirectory> {
  private listed?: DirectoryEntry[];
  private position = 0;

  constructor(
    private readonly list: () => Entry[],
    private readonly mode: number,
    readonly dispose: () => void,
  ) {}

  read({ entriesCapacity }: In['Read']): Out['Read'] {
    const entries = this.entries.slice(this.position, this.position + entriesCapacity);
    this.position += entries.length;
    return { count: entries.length, entries };
  }

  getEntryCount(): Out['GetEntryCount'] {
    return { count: this.entries.length };
  }

  /** Listed on first use, because stat and chdir open a directory only to close it. */
  private get entries(): DirectoryEntry[] {
    return (this.listed ??= this.list()
      .filter(({ isDirectory }) => this.mode & (isDirectory ? OpenDirectoryMode.Directories : OpenDirectoryMode.Files))
      .map((entry) => ({
        name: entry.name,
        type: entry.isDirectory ? EntryType.Directory : EntryType.File,
        size: this.mode & OpenDirectoryMode.NoFileSize ? 0 : sizeOf(entry),
      })));
  }
}
