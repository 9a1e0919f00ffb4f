// The interfaces of an opened file system or storage.
import { array, bool, padding, s32, s64Number, string, u32, u8, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, list, mapped, object, pointer } from '../../ipc/parameters';

/** In bytes of UTF-8, without the terminator. */
export const MAX_PATH_LENGTH = 0x300;

export const OpenMode = { Read: 1, Write: 2, AllowAppend: 4 } as const;
export const OpenDirectoryMode = { Directories: 1, Files: 2, NoFileSize: 0x8000_0000 } as const;
export const EntryType = { Directory: 0, File: 1 } as const;

const Name = string(MAX_PATH_LENGTH + 1);
const path = pointer(Name);

export const DirectoryEntry = struct({ name: Name, _attributes: padding(3), type: u8, size: s64Number });
export type DirectoryEntry = Value<typeof DirectoryEntry>;

/** Seconds since 1970 in the console's local time, as FAT keeps them. */
const FileTimeStampRaw = struct({ created: s64Number, modified: s64Number, accessed: s64Number, isValid: bool });

/** Both fields are flags of encrypted content. */
const RangeInfo = struct({ aesCtrKeyType: u32, speedEmulationType: u32 }, { size: 0x40 });

/** The longest directory name, file name, directory path and file path in bytes, and then nine limits in UTF-16. */
const FileSystemAttribute = struct(
  { hasLimit: array(bool, 13), _reserved: padding(0x1b), limits: array(s32, 13) },
  { size: 0xc0 },
);

const operateRange = {
  id: 5,
  since: '4.0.0',
  in: { operation: u32, offset: s64Number, size: s64Number },
  out: { info: RangeInfo },
} as const;

export const IFile = defineInterface('IFile', {
  Read: {
    id: 0,
    in: { _option: u32, offset: s64Number, size: s64Number },
    out: { bytesRead: s64Number, data: mapped(bytes) },
  },
  Write: { id: 1, in: { _option: u32, offset: s64Number, size: s64Number, data: mapped(bytes) } },
  Flush: { id: 2 },
  SetSize: { id: 3, in: { size: s64Number } },
  GetSize: { id: 4, out: { size: s64Number } },
  OperateRange: operateRange,
  OperateRangeWithBuffer: missing(6),
});

export const IDirectory = defineInterface('IDirectory', {
  Read: { id: 0, out: { count: s64Number, entries: mapped(list(DirectoryEntry)) } },
  GetEntryCount: { id: 1, out: { count: s64Number } },
});

export const IFileSystem = defineInterface('IFileSystem', {
  CreateFile: {
    id: 0,
    in: { _option: u32, size: s64Number, path },
    partial: 'a concatenation file is made as a plain one',
  },
  DeleteFile: { id: 1, in: { path } },
  CreateDirectory: { id: 2, in: { path } },
  DeleteDirectory: { id: 3, in: { path } },
  DeleteDirectoryRecursively: { id: 4, in: { path } },
  RenameFile: { id: 5, in: { from: path, to: path } },
  RenameDirectory: { id: 6, in: { from: path, to: path } },
  GetEntryType: { id: 7, in: { path }, out: { type: u32 } },
  OpenFile: { id: 8, in: { mode: u32, path }, out: { file: object(IFile) } },
  OpenDirectory: { id: 9, in: { mode: u32, path }, out: { directory: object(IDirectory) } },
  Commit: { id: 10 },
  GetFreeSpaceSize: { id: 11, in: { path }, out: { size: s64Number } },
  GetTotalSpaceSize: { id: 12, in: { path }, out: { size: s64Number } },
  CleanDirectoryRecursively: { id: 13, since: '3.0.0', in: { path } },
  GetFileTimeStampRaw: { id: 14, since: '3.0.0', in: { path }, out: { timeStamp: FileTimeStampRaw } },
  QueryEntry: missing(15),
  GetFileSystemAttribute: { id: 16, since: '15.0.0', out: { attribute: FileSystemAttribute } },
});

export const IStorage = defineInterface('IStorage', {
  Read: { id: 0, in: { offset: s64Number, size: s64Number }, out: { data: mapped(bytes) } },
  Write: { id: 1, in: { offset: s64Number, size: s64Number, data: mapped(bytes) } },
  Flush: { id: 2 },
  SetSize: { id: 3, in: { size: s64Number } },
  GetSize: { id: 4, out: { size: s64Number } },
  OperateRange: operateRange,
});
