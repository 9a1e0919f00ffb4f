import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { Result } from '#horizon/result';
import { FsResult } from '#horizon/results/fs';
import { NO_USER } from '#horizon/sysmodules/account/users';
import {
  SaveDataSpace,
  SaveDataType,
  type SaveDataAttribute,
  type SaveDataCreationInfo,
} from '#horizon/sysmodules/fs/save-data';
import { formatId, SAVE_FOLDER_NAME, SaveRecordError, type SaveRecord } from '#horizon/sysmodules/fs/save-record';
import type { Mount } from '../file-system';
import { SAVE_DATA } from '../volume/format';
import { onHost } from '../volume/host-errors';
import { Volume } from '../volume/volume';
import { SaveFolder } from './save-folder';

export interface Save extends SaveRecord {
  id: bigint;
}

export interface StoreOptions {
  folder: string;
  /** The guest's date, in seconds since 1970. */
  now(): number;
  /** Tells the user what is wrong with a save, which the guest's result cannot. */
  warn(message: string): void;
}

/** As large as the console's user partition. */
const CAPACITY = 26 * 2 ** 30;
const MAX_SAVES = 1024;
const MAX_MOUNTS = 10;

/** The ids from here on are chosen by the system saves that have them. */
export const FIRST_SYSTEM_ID = 1n << 63n;

export function sizeOfSave({ dataSize, journalSize }: { dataSize: number; journalSize: number }): number {
  return dataSize + journalSize;
}

function isSame(a: SaveDataAttribute, b: SaveDataAttribute): boolean {
  return (['applicationId', 'uid', 'systemId', 'type', 'rank', 'index'] as const).every((key) => a[key] === b[key]);
}

/** All saves of the console. Nothing is cached, because another run may be using the same folder. */
export class SaveDataStore {
  private mounts = 0;
  private isPrepared = false;

  constructor(private readonly options: StoreOptions) {}

  /** In the order of their ids. */
  list(): Save[] {
    if (!this.isPrepared) this.dropTemporarySaves();
    return this.readAll();
  }

  find(space: number, attribute: SaveDataAttribute): Save | undefined {
    return this.list().find((save) => save.space === space && isSame(save.attribute, attribute));
  }

  create(attribute: SaveDataAttribute, creation: SaveDataCreationInfo): Save {
    if (creation.dataSize <= 0 || creation.journalSize < 0) throw FsResult.InvalidSize;
    const saves = this.list();
    const hasOwnId = attribute.systemId >= FIRST_SYSTEM_ID && attribute.uid === NO_USER;
    const lastId = saves.findLast(({ id }) => id < FIRST_SYSTEM_ID)?.id ?? 0n;
    const id = hasOwnId ? attribute.systemId : lastId + 1n;
    if (this.find(creation.space, attribute) || saves.some((save) => save.id === id)) throw FsResult.PathAlreadyExists;
    if (saves.length >= MAX_SAVES) throw FsResult.NotEnoughFreeSpace;
    this.checkRoomFor(sizeOfSave(creation));
    const record = { ...creation, attribute, timeStamp: this.options.now(), commit: 0 };
    this.inFolder(id, (folder) => folder.create(record));
    return { ...record, id };
  }

  delete({ id }: Save): void {
    this.inFolder(id, (folder) => folder.delete());
  }

  extend(save: Save, dataSize: number, journalSize: number): void {
    if (dataSize < save.dataSize || journalSize < save.journalSize) throw FsResult.ExtensionSizeInvalid;
    this.checkRoomFor(sizeOfSave({ dataSize, journalSize }) - sizeOfSave(save));
    this.inFolder(save.id, (folder) => folder.whileClaimed(() => folder.update({ dataSize, journalSize })));
  }

  setFlags({ id }: Save, flags: number): void {
    this.inFolder(id, (folder) => folder.whileClaimed(() => folder.update({ flags })));
  }

  mount({ id, dataSize, attribute }: Save, isReadOnly: boolean): Mount {
    if (this.mounts >= MAX_MOUNTS) throw FsResult.OpenCountLimit;
    const workingCopy = this.inFolder(id, (folder) => folder.checkOut());
    const volume = new Volume({ folder: workingCopy, format: SAVE_DATA, size: dataSize });
    this.mounts++;
    const commit = (): void => {
      if (volume.locks.hasWriter) throw FsResult.WriteModeFileNotClosed;
      if (!isReadOnly) this.inFolder(id, (folder) => folder.commit(workingCopy, this.options.now()));
    };
    const unmount = (): void => {
      this.mounts--;
      // Temporary storage has no journal, so nothing is rolled back.
      if (attribute.type === SaveDataType.Temporary) this.warnOfFailure(id, commit);
      this.warnOfFailure(id, () => this.inFolder(id, (folder) => folder.discard(workingCopy)));
    };
    return { volume, isReadOnly, commit, unmount };
  }

  private readAll(): Save[] {
    const { folder } = this.options;
    const names = onHost(SAVE_DATA.fullResult, () => (existsSync(folder) ? readdirSync(folder) : []));
    const ids = names.filter((name) => SAVE_FOLDER_NAME.test(name)).sort();
    return ids.flatMap((name) => {
      const id = BigInt(`0x${name}`);
      const record = this.inFolder(id, (saveFolder) => saveFolder.read());
      return record ? [{ ...record, id }] : [];
    });
  }

  /** They last until the console is restarted. */
  private dropTemporarySaves(): void {
    for (const save of this.readAll()) {
      if (save.space === SaveDataSpace.Temporary) this.warnOfFailure(save.id, () => this.delete(save));
    }
    this.isPrepared = true;
  }

  private checkRoomFor(size: number): void {
    const used = this.list().reduce((total, save) => total + sizeOfSave(save), 0);
    if (used + size > CAPACITY) throw FsResult.NotEnoughFreeSpace;
  }

  private inFolder<T>(id: bigint, work: (folder: SaveFolder) => T): T {
    const folder = new SaveFolder(path.join(this.options.folder, formatId(id)));
    try {
      return onHost(SAVE_DATA.fullResult, () => work(folder));
    } catch (thrown) {
      if (!(thrown instanceof SaveRecordError)) throw thrown;
      this.options.warn(`${folder.recordFile} ${thrown.message}`);
      throw FsResult.SaveDataCorrupted;
    }
  }

  /** For work that no request is waiting for. */
  private warnOfFailure(id: bigint, work: () => void): void {
    try {
      work();
    } catch (thrown) {
      if (!(thrown instanceof Result)) throw thrown;
      this.options.warn(`could not put away save ${formatId(id)}: ${thrown}`);
    }
  }
}
