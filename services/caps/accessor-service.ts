import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { CapsResult } from '#horizon/results/caps';
import type { IAlbumAccessorService } from '#horizon/sysmodules/caps/album';
import { AlbumContents, AlbumStorage, type AlbumEntry } from '#horizon/sysmodules/caps/layouts';
import type { Album } from './album';
import { checkStorage } from './file-names';
import { encodeJpeg, thumbnailOf } from './picture';
import { checkRoom, loadScreenShot } from './screen-shots';

type In = Inputs<typeof IAlbumAccessorService>;
type Out = Outputs<typeof IAlbumAccessorService>;

function listing(files: AlbumEntry[], capacity: number): Out['GetAlbumFileList'] {
  const entries = files.slice(0, capacity);
  return { count: entries.length, entries };
}

/** caps:a, which sees the whole album. */
export class AccessorService implements Handler<typeof IAlbumAccessorService> {
  readonly loadAlbumScreenShotImageEx = this.loadAlbumScreenShotImage;
  readonly loadAlbumScreenShotThumbnailImageEx = this.loadAlbumScreenShotThumbnailImage;

  constructor(private readonly album: Album) {}

  async getAlbumFileCount({ storage }: In['GetAlbumFileCount']): Promise<Out['GetAlbumFileCount']> {
    return { count: (await this.album.list(storage)).length };
  }

  async getAlbumFileCountEx0(input: In['GetAlbumFileCountEx0']): Promise<Out['GetAlbumFileCount']> {
    return { count: (await this.listContents(input)).length };
  }

  async getAlbumFileList({ storage, entriesCapacity }: In['GetAlbumFileList']): Promise<Out['GetAlbumFileList']> {
    return listing(await this.album.list(storage), entriesCapacity);
  }

  async getAlbumFileListEx0(input: In['GetAlbumFileListEx0']): Promise<Out['GetAlbumFileList']> {
    return listing(await this.listContents(input), input.entriesCapacity);
  }

  async getAlbumUsage({ storage }: In['GetAlbumUsage']): Promise<Out['GetAlbumUsage']> {
    const files = await this.album.list(storage);
    const usage = [AlbumContents.ScreenShot, AlbumContents.Movie].map((contents) => {
      const sizes = files.filter(({ id }) => id.contents === contents).map(({ size }) => size);
      return { contents, count: sizes.length, size: sizes.reduce((total, size) => total + size, 0) };
    });
    return { usage };
  }

  getAlbumFileSize({ id }: In['GetAlbumFileSize']): Promise<Out['GetAlbumFileSize']> {
    return this.album.find(id);
  }

  async loadAlbumFile({ id, dataCapacity }: In['LoadAlbumFile']): Promise<Out['LoadAlbumFile']> {
    const file = await this.album.find(id);
    checkRoom(file.size, dataCapacity);
    const data = await this.album.read(file);
    return { size: data.length, data };
  }

  async deleteAlbumFile({ id }: In['DeleteAlbumFile']): Promise<void> {
    await this.album.delete(await this.album.find(id));
  }

  async loadAlbumFileThumbnail({ id, dataCapacity }: In['LoadAlbumFileThumbnail']): Promise<Out['LoadAlbumFile']> {
    if (id.contents === AlbumContents.Movie) throw CapsResult.AlbumFileNoThumbnail;
    const data = encodeJpeg(thumbnailOf(await loadScreenShot(this.album, id)));
    checkRoom(data.length, dataCapacity);
    return { size: data.length, data };
  }

  async loadAlbumScreenShotImage(input: In['LoadAlbumScreenShotImage']): Promise<Out['LoadAlbumScreenShotImage']> {
    const picture = await loadScreenShot(this.album, input.id);
    checkRoom(picture.pixels.length, input.pixelsCapacity);
    return picture;
  }

  async loadAlbumScreenShotThumbnailImage(
    input: In['LoadAlbumScreenShotImage'],
  ): Promise<Out['LoadAlbumScreenShotImage']> {
    const picture = thumbnailOf(await loadScreenShot(this.album, input.id));
    checkRoom(picture.pixels.length, input.pixelsCapacity);
    return picture;
  }

  isAlbumMounted({ storage }: In['IsAlbumMounted']): Out['IsAlbumMounted'] {
    checkStorage(storage);
    return { isMounted: true };
  }

  getAlbumMountResult({ storage }: In['GetAlbumMountResult']): void {
    checkStorage(storage);
  }

  getAutoSavingStorage(): Out['GetAutoSavingStorage'] {
    return { storage: AlbumStorage.SdCard };
  }

  private async listContents({ storage, contentsMask }: In['GetAlbumFileCountEx0']): Promise<AlbumEntry[]> {
    return (await this.album.list(storage)).filter(({ id }) => contentsMask & (1n << BigInt(id.contents)));
  }
}
