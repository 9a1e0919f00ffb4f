// Where album files lie on the card: /Nintendo/Album/2024/01/31/2024013112000000-<32 digits>.jpg. On the console the
// digits are the program's id encrypted with a key of Nintendo's; here they are the id itself, and zeros.
import { CapsResult } from '#horizon/results/caps';
import { AlbumContents, AlbumStorage, type DateTime, type FileId } from '#horizon/sysmodules/caps/layouts';

export const ALBUM_ROOT = '/Nintendo/Album';
export const MAX_SEQUENCE = 99;

const FILE_NAME = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)-([0-9a-f]{16})[0-9a-f]{16}\.(jpg|mp4)$/i;

function digits(value: number, count: number): string {
  return String(value).padStart(count, '0');
}

/** Sorts as the times do. */
export function stampOf({ year, month, day, hour, minute, second, sequence }: DateTime): string {
  return digits(year, 4) + [month, day, hour, minute, second, sequence].map((part) => digits(part, 2)).join('');
}

export function directoryOf({ year, month, day }: DateTime): string {
  return `${ALBUM_ROOT}/${digits(year, 4)}/${digits(month, 2)}/${digits(day, 2)}`;
}

export function screenShotPath({ dateTime, applicationId }: FileId): string {
  const id = applicationId.toString(16).toUpperCase().padStart(16, '0').padEnd(32, '0');
  return `${directoryOf(dateTime)}/${stampOf(dateTime)}-${id}.jpg`;
}

export function parseFileName(name: string): FileId | undefined {
  const match = FILE_NAME.exec(name);
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, sequence = 0] = match.slice(1, 8).map(Number);
  const dateTime = { year, month, day, hour, minute, second, sequence };
  if (!isValid(dateTime)) return undefined;
  const contents = match[9]?.toLowerCase() === 'jpg' ? AlbumContents.ScreenShot : AlbumContents.Movie;
  return { applicationId: BigInt(`0x${match[8]}`), dateTime, storage: AlbumStorage.SdCard, contents };
}

export function dateTimeAt(localSeconds: number): DateTime {
  const date = new Date(localSeconds * 1000);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    sequence: 0,
  };
}

function isValid({ year, month, day, hour, minute, second, sequence }: DateTime): boolean {
  const isDate = year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  return isDate && hour < 24 && minute < 60 && second < 60 && sequence <= MAX_SEQUENCE;
}

export function checkStorage(storage: number): void {
  if (storage > AlbumStorage.SdCard) throw CapsResult.AlbumInvalidStorage;
}

export function checkFileId({ dateTime, storage, contents }: FileId): void {
  if (!isValid(dateTime)) throw CapsResult.AlbumInvalidTimestamp;
  checkStorage(storage);
  if (contents > AlbumContents.ExtraMovie) throw CapsResult.AlbumInvalidFileContents;
}
