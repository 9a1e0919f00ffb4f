import { array, padding, u16, u32, u64Number } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { missing } from '../../ipc/interface';
import { defineDevice } from './ioctl';

export const SpaceFlag = { Fixed: 1, Sparse: 2 } as const;
export const MapFlag = { Fixed: 1, Modify: 0x100 } as const;

/** Its offsets and count are in pages of 64 KiB. */
export const RemapEntry = struct({ flags: u16, kind: u16, handle: u32, memoryPage: u32, page: u32, pageCount: u32 });

const Region = struct({ address: u64Number, pageSize: u32, pageCount: u64Number });

// Where a row does not ask for a fixed address, `address` comes in as an alignment.
export const GpuAddressSpace = defineDevice('/dev/nvhost-as-gpu', {
  BindChannel: { id: 0x40044101, fields: { channelFd: u32 } },
  AllocSpace: { id: 0xc0184102, fields: { pageCount: u32, pageSize: u32, flags: u32, address: u64Number } },
  FreeSpace: { id: 0xc0104103, fields: { address: u64Number, pageCount: u32, pageSize: u32 } },
  MapBuffer: {
    id: 0xc0184104,
    fields: { flags: u32, _reserved: padding(4), handle: u32, pageSize: u32, address: u64Number },
  },
  UnmapBuffer: { id: 0xc0084105, fields: { address: u64Number } },
  MapBufferEx: {
    id: 0xc0284106,
    fields: {
      flags: u32,
      kind: u32,
      handle: u32,
      pageSize: u32,
      offset: u64Number,
      size: u64Number,
      address: u64Number,
    },
  },
  AllocAs: { id: 0x40104107, fields: { bigPageSize: u32 } },
  GetVaRegions: {
    id: 0xc0404108,
    fields: { _pointer: padding(8), size: u32, regions: array(Region, 2) },
    inlineOutput: 'regions',
  },
  AllocAsEx: {
    id: 0x40284109,
    fields: { flags: u32, fd: u32, bigPageSize: u32, start: u64Number, end: u64Number, split: u64Number },
  },
  MapBufferEx2: missing(0xc038410a),
  Remap: { id: 0xc0004114 },
});
