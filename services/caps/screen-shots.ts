import { CapsResult } from '#horizon/results/caps';
import {
  AlbumContents,
  type AlbumEntry,
  type ApplicationAlbumEntry,
  type FileId,
} from '#horizon/sysmodules/caps/layouts';
import type { Album } from './album';
import { decodeJpeg, isScreenSized, type Picture } from './picture';

/** Far more than any screenshot takes. A guest can put a file of any size into the album. */
const MAX_FILE_SIZE = 8 * 2 ** 20;

const APPLICATION_ENTRY_VERSION = 1;

export async function loadScreenShot(album: Album, id: FileId): Promise<Picture> {
  const file = await album.find(id);
  if (id.contents !== AlbumContents.ScreenShot) throw CapsResult.AlbumInvalidFileContents;
  if (file.size > MAX_FILE_SIZE) throw CapsResult.AlbumInvalidFileData;
  const picture = decodeJpeg(await album.read(file));
  if (!isScreenSized(picture)) throw CapsResult.AlbumInvalidFileData;
  return picture;
}

export function checkRoom(size: number, capacity: number): void {
  if (size > capacity) throw CapsResult.AlbumReadBufferShortage;
}

export function forApplication({ size, id }: AlbumEntry): ApplicationAlbumEntry {
  return { ...id, size, version: APPLICATION_ENTRY_VERSION };
}
