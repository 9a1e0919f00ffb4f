// The album's files. All of them are on the SD card; the album in system memory is always empty.
import { Result } from '#horizon/result';
import { CapsResult } from '#horizon/results/caps';
import { FsResult } from '#horizon/results/fs';
import { AlbumStorage, type AlbumEntry, type FileId } from '#horizon/sysmodules/caps/layouts';
import { OpenDirectoryMode, OpenMode, type DirectoryEntry } from '#horizon/sysmodules/fs/file-system';
import type { SdCard } from '#runtime/sd-card';
import {
  ALBUM_ROOT,
  checkFileId,
  checkStorage,
  directoryOf,
  MAX_SEQUENCE,
  parseFileName,
  screenShotPath,
  stampOf,
} from './file-names';

export interface AlbumFile extends AlbumEntry {
  path: string;
}

/** The console's limit for an SD card: 10,000 screenshots and 1,000 movies. */
const MAX_FILES = 11_000;

/** The names of the directories of years, months and days. */
const LEVELS = [/^\d{4}$/, /^\d\d$/, /^\d\d$/];

/** Resolves to `fallback` where the work fails with that one result. */
function except<T>(result: Result, fallback: T, work: Promise<T>): Promise<T> {
  return work.catch((thrown: unknown) => (thrown === result ? fallback : Promise.reject(thrown)));
}

export class Album {
  private opened?: Promise<SdCard>;

  constructor(private readonly open: () => Promise<SdCard>) {}

  /** Oldest first. */
  async list(storage: number): Promise<AlbumFile[]> {
    checkStorage(storage);
    return storage === AlbumStorage.SdCard ? this.onCard((card) => filesBelow(card, ALBUM_ROOT, LEVELS)) : [];
  }

  async find(id: FileId): Promise<AlbumFile> {
    checkFileId(id);
    const files = await this.onCard((card) => filesBelow(card, directoryOf(id.dateTime), []));
    const file = files.find(
      ({ id: { applicationId, dateTime, storage, contents } }) =>
        applicationId === id.applicationId &&
        stampOf(dateTime) === stampOf(id.dateTime) &&
        storage === id.storage &&
        contents === id.contents,
    );
    if (!file) throw CapsResult.AlbumFileNotFound;
    return file;
  }

  read({ path, size }: AlbumFile): Promise<Uint8Array> {
    return this.onCard(async (card) => {
      const { file } = await card.call('OpenFile', { path, mode: OpenMode.Read });
      return (await file.call('Read', { offset: 0, size, dataCapacity: size }).finally(() => file.close())).data;
    });
  }

  delete({ path }: AlbumFile): Promise<unknown> {
    return this.onCard((card) => card.call('DeleteFile', { path }));
  }

  /** Stores a screenshot under the first free sequence number of its second. */
  add(wanted: FileId, jpeg: Uint8Array): Promise<AlbumEntry> {
    checkFileId(wanted);
    return this.onCard(async (card) => {
      await createDirectories(card, directoryOf(wanted.dateTime));
      for (let sequence = 0; sequence <= MAX_SEQUENCE; sequence++) {
        const id = { ...wanted, dateTime: { ...wanted.dateTime, sequence } };
        const isStored = writeNewFile(card, screenShotPath(id), jpeg).then(() => true);
        if (await except(FsResult.PathAlreadyExists, false, isStored)) return { id, size: jpeg.length };
      }
      throw CapsResult.AlbumFileCountLimit;
    });
  }

  /** Turns the results of fs into the album's. */
  private async onCard<T>(work: (card: SdCard) => Promise<T>): Promise<T> {
    try {
      return await work(await (this.opened ??= this.open()));
    } catch (thrown) {
      if (!(thrown instanceof Result) || Object.values(CapsResult).includes(thrown)) throw thrown;
      throw thrown === FsResult.NotEnoughFreeSpaceSdCard ? CapsResult.AlbumIsFull : CapsResult.AlbumFileSystemError;
    }
  }
}

async function readDirectory(card: SdCard, path: string, mode: number): Promise<DirectoryEntry[]> {
  const { directory } = await card.call('OpenDirectory', { path, mode });
  try {
    const { count } = await directory.call('GetEntryCount', {});
    return (await directory.call('Read', { entriesCapacity: Math.min(count, MAX_FILES) })).entries;
  } finally {
    directory.close();
  }
}

async function filesBelow(card: SdCard, path: string, [level, ...deeper]: RegExp[]): Promise<AlbumFile[]> {
  const mode = level ? OpenDirectoryMode.Directories : OpenDirectoryMode.Files;
  const files: AlbumFile[] = [];
  for (const { name, size } of await except(FsResult.PathNotFound, [], readDirectory(card, path, mode))) {
    if (files.length >= MAX_FILES) break;
    if (level?.test(name)) files.push(...(await filesBelow(card, `${path}/${name}`, deeper)));
    const id = level ? undefined : parseFileName(name);
    // A file in another day's directory could be listed, but never found again.
    if (id && directoryOf(id.dateTime) === path) files.push({ id, size, path: `${path}/${name}` });
  }
  return files;
}

async function createDirectories(card: SdCard, path: string): Promise<void> {
  const parent = path.slice(0, path.lastIndexOf('/'));
  if (parent) await createDirectories(card, parent);
  await except(FsResult.PathAlreadyExists, {}, card.call('CreateDirectory', { path }));
}

async function writeNewFile(card: SdCard, path: string, data: Uint8Array): Promise<void> {
  await card.call('CreateFile', { path, size: data.length });
  try {
    const { file } = await card.call('OpenFile', { path, mode: OpenMode.Write });
    await file.call('Write', { offset: 0, size: data.length, data }).finally(() => file.close());
  } catch (thrown) {
    await card.call('DeleteFile', { path });
    throw thrown;
  }
}
