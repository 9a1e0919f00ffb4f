import { s32, string, u32, u64 } from '../../binary/codec';
import { missing } from '../../ipc/interface';
import { defineDevice } from './ioctl';

const wait = { id: u32, threshold: u32, timeoutMs: s32 };

export const HostControl = defineDevice('/dev/nvhost-ctrl', {
  SyncptRead: { id: 0xc0080014, fields: { id: u32, value: u32 } },
  SyncptIncr: { id: 0x40040015, fields: { id: u32 } },
  SyncptWait: { id: 0xc00c0016, fields: wait },
  ModuleMutex: missing(0x40080017),
  ModuleRegrdwr: missing(0xc0180018),
  SyncptWaitEx: { id: 0xc0100019, fields: { ...wait, value: u32 } },
  SyncptReadMax: { id: 0xc008001a, fields: { id: u32, value: u32 } },
  GetConfig: { id: 0xc183001b, fields: { domain: string(0x41), key: string(0x41), value: string(0x101) } },
  SyncptClearEventWait: { id: 0xc004001c, fields: { eventId: u32 } },
  SyncptWaitEvent: { id: 0xc010001d, fields: { ...wait, value: u32 } },
  SyncptWaitEventSingle: { id: 0xc010001e, fields: { ...wait, value: u32 } },
  SyncptAllocEvent: { id: 0xc004001f, fields: { eventId: u32 } },
  SyncptFreeEvent: { id: 0xc0040020, fields: { eventId: u32 } },
  SyncptFreeEventBatch: { id: 0x40080021, fields: { mask: u64 } },
  GetMaxEventFifoChannel: { id: 0xc0040022, fields: { channel: u32 } },
});
