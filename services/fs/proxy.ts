import type { Handler, Outputs } from '#horizon/ipc/interface';
import { FsResult } from '#horizon/results/fs';
import type { IFileSystemProxy } from '#horizon/sysmodules/fs/sysmodule';
import { FileSystem } from './file-system';
import type { RomfsStorage } from './romfs-storage';
import type { Volume } from './volume/volume';

type Out = Outputs<typeof IFileSystemProxy>;

export interface Media {
  sdCard: Volume;
  romfs?: RomfsStorage;
}

export class FileSystemProxy implements Handler<typeof IFileSystemProxy> {
  constructor(private readonly media: Media) {}

  setCurrentProcess(): void {
    // It selects the caller's permissions, and homebrew has them all.
  }

  openSdCardFileSystem(): Out['OpenSdCardFileSystem'] {
    return { fileSystem: new FileSystem({ volume: this.media.sdCard }) };
  }

  isExFatSupported(): Out['IsExFatSupported'] {
    return { isSupported: true };
  }

  openDataStorageByCurrentProcess(): Out['OpenDataStorageByCurrentProcess'] {
    if (!this.media.romfs) throw FsResult.TargetNotFound;
    return { storage: this.media.romfs };
  }

  getGlobalAccessLogMode(): Out['GetGlobalAccessLogMode'] {
    return { mode: 0 };
  }
}
