// The interfaces that read the album.
import { bool, s64Number, u64, u8 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, clientProcessId, list, mapped } from '../../ipc/parameters';
import {
  AlbumEntry,
  AlbumUsage,
  ApplicationAlbumEntry,
  ApplicationAlbumFileEntry,
  DateTime,
  DecodeOption,
  FileId,
  ScreenShotOutputForApplication,
} from './layouts';

export const applet = { _appletResourceUserId: u64, _processId: clientProcessId };
export const setShimLibraryVersion = {
  id: 32,
  since: '7.0.0',
  in: { _version: u64, ...applet },
  partial: 'entries have one layout, whatever the version',
} as const;

export const IGNORES_DECODE_OPTION = 'the decoder flags are ignored';

const file = { size: s64Number, data: mapped(bytes) };
const listing = { count: s64Number, entries: mapped(list(AlbumEntry)) };
const picture = { width: s64Number, height: s64Number, pixels: mapped(bytes) };
const withContents = { storage: u8, contentsMask: u64 };
const withOption = { in: { id: FileId, _option: DecodeOption }, out: picture, partial: IGNORES_DECODE_OPTION };

export const IAlbumAccessorService = defineInterface('IAlbumAccessorService', {
  GetAlbumFileCount: { id: 0, in: { storage: u8 }, out: { count: s64Number } },
  GetAlbumFileList: { id: 1, in: { storage: u8 }, out: listing },
  LoadAlbumFile: { id: 2, in: { id: FileId }, out: file },
  DeleteAlbumFile: { id: 3, in: { id: FileId } },
  StorageCopyAlbumFile: missing(4),
  IsAlbumMounted: { id: 5, in: { storage: u8 }, out: { isMounted: bool } },
  GetAlbumUsage: { id: 6, in: { storage: u8 }, out: { usage: AlbumUsage } },
  GetAlbumFileSize: { id: 7, in: { id: FileId }, out: { size: s64Number } },
  LoadAlbumFileThumbnail: { id: 8, in: { id: FileId }, out: file, partial: 'movies have no thumbnail' },
  LoadAlbumScreenShotImage: { id: 9, since: '2.0.0', in: { id: FileId }, out: picture },
  LoadAlbumScreenShotThumbnailImage: { id: 10, since: '2.0.0', in: { id: FileId }, out: picture },
  GetAlbumEntryFromApplicationAlbumEntry: missing(11),
  LoadAlbumScreenShotImageEx: { id: 12, since: '3.0.0', ...withOption },
  LoadAlbumScreenShotThumbnailImageEx: { id: 13, since: '3.0.0', ...withOption },
  LoadAlbumScreenShotImageEx0: missing(14),
  GetAlbumUsage3: missing(15),
  GetAlbumMountResult: { id: 16, since: '4.0.0', in: { storage: u8 } },
  GetAlbumUsage16: missing(17),
  GetMinMaxAppletId: missing(18),
  GetAlbumFileCountEx0: { id: 100, since: '5.0.0', in: withContents, out: { count: s64Number } },
  GetAlbumFileListEx0: { id: 101, since: '5.0.0', in: withContents, out: listing },
  GetLastOverlayScreenShotThumbnail: missing(301),
  GetLastOverlayMovieThumbnail: missing(302),
  GetAutoSavingStorage: { id: 401, out: { storage: u8 } },
  GetRequiredStorageSpaceSizeToCopyAll: missing(501),
  LoadAlbumScreenShotThumbnailImageEx0: missing(1001),
  LoadAlbumScreenShotImageEx1: missing(1002),
  LoadAlbumScreenShotThumbnailImageEx1: missing(1003),
  ForceAlbumUnmounted: missing(8001),
  ResetAlbumMountStatus: missing(8002),
  RefreshAlbumCache: missing(8011),
  GetAlbumCache: missing(8012),
  GetAlbumCacheEx: missing(8013),
  GetAlbumEntryFromApplicationAlbumEntryAruid: missing(8021),
  OpenAccessorSession: missing(60002),
});

const inPeriod = { contents: u8, start: DateTime, end: DateTime, ...applet };
const loadForApplication = {
  in: { file: ApplicationAlbumFileEntry, _option: DecodeOption, ...applet },
  out: { description: mapped(ScreenShotOutputForApplication), pixels: mapped(bytes) },
  partial: `${IGNORES_DECODE_OPTION}, and the attribute is empty`,
};

export const IAlbumApplicationService = defineInterface('IAlbumApplicationService', {
  SetShimLibraryVersion: setShimLibraryVersion,
  GetAlbumFileList0AafeAruidDeprecated: missing(102),
  DeleteAlbumFileByAruid: { id: 103, in: { _contents: u8, file: ApplicationAlbumFileEntry, ...applet } },
  GetAlbumFileSizeByAruid: { id: 104, in: { file: ApplicationAlbumFileEntry, ...applet }, out: { size: s64Number } },
  LoadAlbumScreenShotImageByAruid: { id: 110, ...loadForApplication },
  LoadAlbumScreenShotThumbnailImageByAruid: { id: 120, ...loadForApplication },
  PrecheckToCreateContentsByAruid: missing(130),
  GetAlbumFileList1AafeAruidDeprecated: {
    id: 140,
    since: '6.0.0',
    in: inPeriod,
    out: { count: s64Number, files: mapped(list(ApplicationAlbumFileEntry)) },
  },
  GetAlbumFileList2AafeUidAruidDeprecated: missing(141),
  GetAlbumFileList3AaeAruid: {
    id: 142,
    since: '7.0.0',
    in: inPeriod,
    out: { count: s64Number, entries: mapped(list(ApplicationAlbumEntry)) },
  },
  GetAlbumFileList4AaeUidAruid: missing(143),
  OpenAccessorSessionForApplication: missing(60002),
});
