import type { KernelHandle } from '#horizon/ipc/handles';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { FsResult } from '#horizon/results/fs';
import { ImageDirectory, type IFileSystemProxy } from '#horizon/sysmodules/fs/sysmodule';
import { programIdOf } from '#horizon/sysmodules/ns/control-data';
import type { System } from '#runtime/system';
import type { AccessLog } from './access-log';
import { DeviceOperator } from './device-operator';
import { FileSystem } from './file-system';
import type { RomfsStorage } from './romfs-storage';
import { SaveDataCommands } from './save-data/commands';
import type { SaveDataStore } from './save-data/store';
import type { Volume } from './volume/volume';

type In = Inputs<typeof IFileSystemProxy>;
type Out = Outputs<typeof IFileSystemProxy>;

/** What all clients share. */
export interface Media {
  sdCard: Volume;
  /** Never signalled: the card stays in its slot. */
  sdCardChanged: KernelHandle;
  saves: SaveDataStore;
  romfs?: RomfsStorage;
  accessLog: AccessLog;
}

const ALBUM = ['Nintendo', 'Album'];

export class FileSystemProxy extends SaveDataCommands implements Handler<typeof IFileSystemProxy> {
  constructor(
    private readonly system: System,
    private readonly media: Media,
  ) {
    super(media.saves, system.settings.program);
  }

  setCurrentProcess(): void {
    // It selects the caller's permissions, and homebrew has them all.
  }

  openSdCardFileSystem(): Out['OpenSdCardFileSystem'] {
    return { fileSystem: new FileSystem({ volume: this.media.sdCard }) };
  }

  isExFatSupported(): Out['IsExFatSupported'] {
    return { isSupported: true };
  }

  openImageDirectoryFileSystem({ directory }: In['OpenImageDirectoryFileSystem']): Out['OpenImageDirectoryFileSystem'] {
    if (directory === ImageDirectory.Nand) {
      this.system.reportUnimplemented('fs: the album in system memory');
      throw FsResult.NotImplemented;
    }
    if (directory !== ImageDirectory.SdCard) throw FsResult.InvalidArgument;
    this.media.sdCard.ensureDirectory(ALBUM);
    return { fileSystem: new FileSystem({ volume: this.media.sdCard, root: ALBUM }) };
  }

  openDataStorageByCurrentProcess(): Out['OpenDataStorageByCurrentProcess'] {
    if (!this.media.romfs) throw FsResult.TargetNotFound;
    return { storage: this.media.romfs };
  }

  openDataStorageByProgramId({ programId }: In['OpenDataStorageByProgramId']): Out['OpenDataStorageByProgramId'] {
    if (programId !== programIdOf(this.system.settings.program)) throw FsResult.TargetNotFound;
    return this.openDataStorageByCurrentProcess();
  }

  /** No program has an update installed. */
  openPatchDataStorageByCurrentProcess(): never {
    throw FsResult.TargetNotFound;
  }

  openDeviceOperator(): Out['OpenDeviceOperator'] {
    return { operator: new DeviceOperator(this.media.sdCard) };
  }

  openSdCardDetectionEventNotifier(): Out['OpenSdCardDetectionEventNotifier'] {
    return { notifier: { getEventHandle: () => ({ event: this.media.sdCardChanged }) } };
  }

  setGlobalAccessLogMode({ mode }: In['SetGlobalAccessLogMode']): void {
    this.media.accessLog.mode = mode;
  }

  getGlobalAccessLogMode(): Out['GetGlobalAccessLogMode'] {
    return { mode: this.media.accessLog.mode };
  }

  outputAccessLogToSdCard({ text }: In['OutputAccessLogToSdCard']): void {
    this.media.accessLog.append(text);
  }
}
