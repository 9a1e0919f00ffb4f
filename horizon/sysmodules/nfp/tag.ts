// What programs read from an amiibo.
import { byteArray, padding, string, u16, u16BigEndian, u32, u64, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';

export const UID_SIZE = 7;
export const APPLICATION_AREA_SIZE = 0xd8;
export const MAX_NICKNAME_LENGTH = 10;

export const PROTOCOL_TYPE_A = 1;
export const TAG_TYPE_2 = 2;

/** The figure's identity as the tag stores it, unencrypted. */
export const StoredModel = struct(
  { characterId: byteArray(3), type: u8, number: u16BigEndian, series: u8 },
  { size: 8 },
);

const TagDate = struct({ year: u16, month: u8, day: u8 });

export const TagInfo = struct(
  { uid: byteArray(10), uidSize: u8, _reserved: padding(0x15), protocol: u32, tagType: u32 },
  { size: 0x58 },
);

export const ModelInfo = struct({ characterId: byteArray(3), series: u8, number: u16, type: u8 }, { size: 0x40 });

export const CommonInfo = struct(
  { lastWritten: TagDate, writeCount: u16, _version: u16, applicationAreaSize: u32 },
  { size: 0x40 },
);

export const RegisterInfo = struct(
  { _ownerMii: padding(0x58), firstWritten: TagDate, nickname: string(41) },
  { size: 0x100 },
);

export const AdminFlag = { IsRegistered: 1, HasApplicationArea: 2 } as const;

/** The console that made the application area. */
export const AreaPlatform = { Switch: 3, None: 0xff } as const;

export const AdminInfo = struct(
  { _applicationId: u64, accessId: u32, _changeCount: u16, flags: u8, tagType: u8, areaPlatform: u8 },
  { size: 0x40 },
);
