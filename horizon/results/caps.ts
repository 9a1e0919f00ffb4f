import { defineResults } from '../result';

export const CapsResult = defineResults('caps', 206, {
  AlbumOutOfRange: 8,
  AlbumInvalidTimestamp: 12,
  AlbumInvalidStorage: 13,
  AlbumInvalidFileContents: 14,
  AlbumIsFull: 22,
  AlbumFileNotFound: 23,
  AlbumInvalidFileData: 24,
  AlbumFileCountLimit: 25,
  AlbumFileNoThumbnail: 26,
  AlbumReadBufferShortage: 30,
  AlbumFileSystemError: 90,
});
