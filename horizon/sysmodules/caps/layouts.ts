import { array, byteArray, padding, s64Number, u16, u32, u64, u8, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';

export const AlbumStorage = { Nand: 0, SdCard: 1 } as const;
export const AlbumContents = { ScreenShot: 0, Movie: 1, ExtraScreenShot: 2, ExtraMovie: 3 } as const;

export const SCREEN_SHOT_SIZE = { width: 1280, height: 720 } as const;
export const THUMBNAIL_SIZE = { width: 320, height: 180 } as const;

/** In local time. `sequence` tells apart the files of one second. */
export const DateTime = struct({ year: u16, month: u8, day: u8, hour: u8, minute: u8, second: u8, sequence: u8 });
export type DateTime = Value<typeof DateTime>;

export const FileId = struct({ applicationId: u64, dateTime: DateTime, storage: u8, contents: u8 });
export type FileId = Value<typeof FileId>;

export const AlbumEntry = struct({ size: s64Number, id: FileId });
export type AlbumEntry = Value<typeof AlbumEntry>;

/** A file as applications know it. They treat it as opaque; the console has a keyed hash in place of the id. */
export const ApplicationAlbumEntry = struct({
  size: s64Number,
  applicationId: u64,
  dateTime: DateTime,
  storage: u8,
  contents: u8,
  _reserved: padding(5),
  version: u8,
});
export type ApplicationAlbumEntry = Value<typeof ApplicationAlbumEntry>;

export const ApplicationAlbumFileEntry = struct({ entry: ApplicationAlbumEntry, dateTime: DateTime }, { size: 0x30 });

export const ScreenShotAttribute = struct({ _description: u32, orientation: u32 }, { size: 0x40 });

export const DecodeOption = struct({ _flags: u64 }, { size: 0x20 });

export const ApplicationData = struct({ data: byteArray(0x400), size: u32 });

export const ScreenShotOutputForApplication = struct(
  { width: s64Number, height: s64Number, _attribute: padding(0x40), applicationData: ApplicationData },
  { size: 0x500 },
);

const ContentsUsage = struct({ count: s64Number, size: s64Number, _flags: u32, contents: u8 });

/** Screenshots, then movies. */
export const AlbumUsage = array(ContentsUsage, 2);
