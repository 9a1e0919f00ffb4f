import { array, padding, u16, u32, u64, u64Number } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { missing } from '../../ipc/interface';
import { defineDevice, refused } from './ioctl';

export const GPFIFO_ENTRY_SIZE = 8;

export const SubmitFlag = {
  WaitForFence: 1,
  /** The driver increments the channel's syncpoint after the work. */
  Increment: 2,
  /** The work increments it by itself, as often as the fence's value says. */
  IncrementsInside: 0x100,
} as const;

export enum ChannelEvent {
  BreakpointInterrupt = 1,
  BreakpointPause = 2,
  ErrorNotifier = 3,
}

export enum Notification {
  IdleTimeout = 8,
  GraphicsError = 13,
  MmuFault = 31,
  PushbufferError = 32,
  Reset = 43,
}

const Fence = struct({ id: u32, value: u32 });
const allocGpfifo = { entryCount: u32, jobCount: u32, flags: u32, fence: Fence };
const submit = { _pointer: padding(8), entryCount: u32, flags: u32, fence: Fence };

const ONE_AT_A_TIME = 'channels run one at a time, in the order of their work, so the value has no effect';

/** What the channels of every engine have. */
const hostChannel = {
  Submit: missing(0xc0000001),
  GetSyncpoint: missing(0xc0080002),
  GetWaitbase: missing(0xc0080003),
  GetModmutex: missing(0xc0080004),
  SetSubmitTimeout: missing(0x40040007),
  SetClkRate: missing(0x40080008),
  MapCmdBuffer: missing(0xc0000009),
  UnmapCmdBuffer: missing(0xc000000a),
  SetTimeoutEx: missing(0x00000013),
  GetClkRate: missing(0xc0080023),
  SubmitEx: missing(0xc0000024),
  MapCmdBufferEx: missing(0xc0000025),
  UnmapCmdBufferEx: missing(0xc0000026),
};

export const EngineChannel = defineDevice('/dev/nvhost-{msenc,nvdec,nvjpg,vic,tsec,display}', hostChannel);

export const GpuChannel = defineDevice('/dev/nvhost-gpu', {
  ...hostChannel,
  SetNvmapFd: { id: 0x40044801, fields: { fd: u32 } },
  SetTimeout: { id: 0x40044803, fields: { timeoutMs: u32 } },
  AllocGpfifo: { id: 0x40084805, fields: { entryCount: u32, flags: u32 } },
  Wait: missing(0x40184806),
  CycleStats: missing(0xc0044807),
  SubmitGpfifo: { id: 0xc0184808, fields: submit },
  AllocObjCtx: { id: 0xc0104809, fields: { classId: u32, flags: u32, objectId: u64 } },
  FreeObjCtx: refused(0x4008480a),
  ZcullBind: { id: 0xc010480b, fields: { address: u64Number, mode: u32 } },
  SetErrorNotifier: { id: 0xc018480c, fields: { _range: padding(16), isEnabled: u32 } },
  SetPriority: { id: 0x4004480d, fields: { priority: u32 }, partial: ONE_AT_A_TIME },
  Enable: { id: 0x0000480e },
  Disable: { id: 0x0000480f },
  Preempt: missing(0x00004810),
  ForceReset: { id: 0x00004811 },
  EventIdControl: missing(0x40084812),
  CycleStatsSnapshot: missing(0xc0104813),
  GetErrorInfo: {
    id: 0x80804816,
    fields: { type: u32, details: array(u32, 31) },
    partial: 'gives the type of error alone; the details are in the crash dump',
  },
  GetErrorNotification: { id: 0xc0104817, fields: { ticks: u64Number, code: u32, detail: u16, status: u16 } },
  AllocGpfifoEx: { id: 0x40204818, fields: allocGpfifo },
  SubmitGpfifoRetry: { id: 0xc0184819, fields: submit },
  AllocGpfifoEx2: { id: 0xc020481a, fields: allocGpfifo },
  SubmitGpfifo2: { id: 0xc018481b, fields: submit },
  SubmitGpfifo2Retry: { id: 0xc018481c, fields: submit },
  SetTimeslice: { id: 0xc004481d, fields: { microseconds: u32 }, partial: ONE_AT_A_TIME },
  SetUserData: { id: 0x40084714, fields: { data: u64 } },
  GetUserData: { id: 0x80084715, fields: { data: u64 } },
});
