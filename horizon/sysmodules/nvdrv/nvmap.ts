import { u32, u64Number, u8 } from '../../binary/codec';
import { missing } from '../../ipc/interface';
import { defineDevice, refused } from './ioctl';

export enum NvmapParameter {
  Size = 1,
  Alignment = 2,
  Heap = 4,
  Kind = 5,
  Compression = 6,
}

export const Nvmap = defineDevice('/dev/nvmap', {
  Create: { id: 0xc0080101, fields: { size: u32, handle: u32 } },
  Claim: refused(0x00000102),
  FromId: { id: 0xc0080103, fields: { id: u32, handle: u32 } },
  Alloc: {
    id: 0xc0200104,
    fields: { handle: u32, heapMask: u32, flags: u32, alignment: u32, kind: u8, address: u64Number },
  },
  Free: { id: 0xc0180105, fields: { handle: u32, address: u64Number, size: u32, flags: u32 } },
  Mmap: refused(0xc0280106),
  Write: refused(0xc0280107),
  Read: refused(0xc0280108),
  Param: { id: 0xc00c0109, fields: { handle: u32, parameter: u32, value: u32 } },
  PinMult: refused(0xc010010a),
  UnpinMult: refused(0xc010010b),
  Cache: refused(0xc008010c),
  GetIvcId: refused(0xc004010d),
  GetId: { id: 0xc008010e, fields: { id: u32, handle: u32 } },
  FromIvcId: refused(0xc004010f),
  SetAllocationTagLabel: refused(0x40040110),
  Reserve: refused(0x00000111),
  ExportForAruid: missing(0x40100112),
  IsOwnedByAruid: missing(0x40100113),
  RemoveExportForAruid: missing(0x40100114),
});
