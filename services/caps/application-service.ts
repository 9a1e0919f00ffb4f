import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { CapsResult } from '#horizon/results/caps';
import type { IAlbumApplicationService } from '#horizon/sysmodules/caps/album';
import {
  AlbumStorage,
  ApplicationData,
  type ApplicationAlbumEntry,
  type FileId,
} from '#horizon/sysmodules/caps/layouts';
import type { Album } from './album';
import { stampOf } from './file-names';
import { thumbnailOf, type Picture } from './picture';
import { checkRoom, forApplication, loadScreenShot } from './screen-shots';

type In = Inputs<typeof IAlbumApplicationService>;
type Out = Outputs<typeof IAlbumApplicationService>;
type Load = 'LoadAlbumScreenShotImageByAruid';

function describe({ width, height, pixels, applicationData }: Picture, capacity: number): Out[Load] {
  checkRoom(pixels.length, capacity);
  const data = applicationData?.subarray(0, ApplicationData.fields.data.size) ?? new Uint8Array();
  return { description: { width, height, applicationData: { data, size: data.length } }, pixels };
}

/** caps:u, which sees the files of the running application. */
export class ApplicationService implements Handler<typeof IAlbumApplicationService> {
  constructor(
    private readonly album: Album,
    private readonly applicationId: bigint,
  ) {}

  setShimLibraryVersion(): void {
    // It chooses between two layouts of an entry, which applications never look into.
  }

  async getAlbumFileList3AaeAruid(input: In['GetAlbumFileList3AaeAruid']): Promise<Out['GetAlbumFileList3AaeAruid']> {
    const [start, end] = [stampOf(input.start), stampOf(input.end)];
    const entries = (await this.album.list(AlbumStorage.SdCard))
      .filter(({ id }) => id.applicationId === this.applicationId && id.contents === input.contents)
      .filter(({ id }) => start <= stampOf(id.dateTime) && stampOf(id.dateTime) <= end)
      .slice(0, input.entriesCapacity)
      .map(forApplication);
    return { count: entries.length, entries };
  }

  async getAlbumFileList1AafeAruidDeprecated(
    input: In['GetAlbumFileList1AafeAruidDeprecated'],
  ): Promise<Out['GetAlbumFileList1AafeAruidDeprecated']> {
    const { count, entries } = await this.getAlbumFileList3AaeAruid({ ...input, entriesCapacity: input.filesCapacity });
    return { count, files: entries.map((entry) => ({ entry, dateTime: entry.dateTime })) };
  }

  getAlbumFileSizeByAruid({ file }: In['GetAlbumFileSizeByAruid']): Promise<Out['GetAlbumFileSizeByAruid']> {
    return this.album.find(this.own(file.entry));
  }

  async deleteAlbumFileByAruid({ file }: In['DeleteAlbumFileByAruid']): Promise<void> {
    await this.album.delete(await this.album.find(this.own(file.entry)));
  }

  async loadAlbumScreenShotImageByAruid({ file, pixelsCapacity }: In[Load]): Promise<Out[Load]> {
    return describe(await loadScreenShot(this.album, this.own(file.entry)), pixelsCapacity);
  }

  async loadAlbumScreenShotThumbnailImageByAruid({ file, pixelsCapacity }: In[Load]): Promise<Out[Load]> {
    return describe(thumbnailOf(await loadScreenShot(this.album, this.own(file.entry))), pixelsCapacity);
  }

  private own(entry: ApplicationAlbumEntry): FileId {
    if (entry.applicationId !== this.applicationId) throw CapsResult.AlbumFileNotFound;
    return entry;
  }
}
