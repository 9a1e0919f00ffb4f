import { bool, padding, s64Number, u16, u32, u64, u8, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface } from '../../ipc/interface';
import { list, mapped } from '../../ipc/parameters';
import { Uid } from '../account/users';

export const SaveDataSpace = {
  System: 0,
  User: 1,
  SdSystem: 2,
  Temporary: 3,
  SdUser: 4,
  ProperSystem: 100,
  SafeMode: 101,
} as const;

export const SaveDataType = {
  System: 0,
  Account: 1,
  Bcat: 2,
  Device: 3,
  Temporary: 4,
  Cache: 5,
  SystemBcat: 6,
} as const;

/** What tells one save from another within a space. An application id of 0 means the caller's. */
export const SaveDataAttribute = struct(
  { applicationId: u64, uid: Uid, systemId: u64, type: u8, rank: u8, index: u16 },
  { size: 0x40 },
);
export type SaveDataAttribute = Value<typeof SaveDataAttribute>;

export const SaveDataCreationInfo = struct(
  { dataSize: s64Number, journalSize: s64Number, _blockSize: u64, ownerId: u64, flags: u32, space: u8 },
  { size: 0x40 },
);
export type SaveDataCreationInfo = Value<typeof SaveDataCreationInfo>;

export const SaveDataExtraData = struct(
  {
    attribute: SaveDataAttribute,
    ownerId: u64,
    timeStamp: s64Number,
    flags: u32,
    dataSize: s64Number,
    journalSize: s64Number,
    commit: s64Number,
  },
  { size: 0x200 },
);

export const SaveDataInfo = struct(
  {
    id: u64,
    space: u8,
    type: u8,
    uid: Uid,
    systemId: u64,
    applicationId: u64,
    size: s64Number,
    index: u16,
    rank: u8,
  },
  { size: 0x60 },
);
export type SaveDataInfo = Value<typeof SaveDataInfo>;

export const SaveDataFilter = struct({
  byApplicationId: bool,
  byType: bool,
  byUid: bool,
  bySystemId: bool,
  byIndex: bool,
  rank: u8,
  _padding: padding(2),
  attribute: SaveDataAttribute,
});
export type SaveDataFilter = Value<typeof SaveDataFilter>;

export const ISaveDataInfoReader = defineInterface('ISaveDataInfoReader', {
  Read: { id: 0, out: { count: s64Number, infos: mapped(list(SaveDataInfo)) } },
});
