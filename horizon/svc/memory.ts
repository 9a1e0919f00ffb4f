// The kernel's words for memory, as a guest sees them.
import { padding, u32, u64, u64Number } from '../binary/codec';
import { struct } from '../binary/struct';

export const PAGE_SIZE = 0x1000;
/** No console has as much, and no size of memory may reach it. */
export const MAIN_MEMORY_SIZE_LIMIT = 2 ** 33;

export const Pool = { Application: 0, Applet: 1, System: 2, SystemNonSecure: 3, Count: 4 } as const;

export const Permission = { None: 0, Read: 1, Write: 2, ReadWrite: 3, Execute: 4, ReadExecute: 5 } as const;
/** Shared memory whose creator lets others map it either way. */
export const ANY_PERMISSION = 1 << 28;

export const Attribute = { Locked: 1, IpcLocked: 2, DeviceShared: 4, Uncached: 8, PermissionLocked: 16 } as const;

/** What may be done with memory in some state. */
export const StateFlag = {
  CanReprotect: 1 << 8,
  CanDebug: 1 << 9,
  CanUseIpc: 1 << 10,
  CanUseNonDeviceIpc: 1 << 11,
  CanUseNonSecureIpc: 1 << 12,
  Mapped: 1 << 13,
  Code: 1 << 14,
  CanAlias: 1 << 15,
  CanCodeAlias: 1 << 16,
  CanTransfer: 1 << 17,
  CanQueryPhysical: 1 << 18,
  CanDeviceMap: 1 << 19,
  CanAlignedDeviceMap: 1 << 20,
  CanIpcUserBuffer: 1 << 21,
  ReferenceCounted: 1 << 22,
  CanMapProcess: 1 << 23,
  CanChangeAttribute: 1 << 24,
  CanCodeMemory: 1 << 25,
  LinearMapped: 1 << 26,
  CanPermissionLock: 1 << 27,
} as const;

/** The low byte is the type that QueryMemory reports, and the rest are StateFlags. */
export const State = {
  Free: 0x00000000,
  Code: 0x04dc7e03,
  CodeData: 0x0ffebd04,
  Normal: 0x077ebd05,
  Shared: 0x04402006,
  AliasCode: 0x04dd7e08,
  AliasCodeData: 0x0fffbd09,
  Ipc: 0x045c3c0a,
  Stack: 0x045c3c0b,
  ThreadLocal: 0x0400000c,
  Transferred: 0x055c3c0d,
  SharedTransferred: 0x045c380e,
  SharedCode: 0x0440380f,
  Inaccessible: 0x00000010,
  NonSecureIpc: 0x045c3811,
  NonDeviceIpc: 0x044c2812,
  GeneratedCode: 0x04402214,
  CodeOut: 0x04402015,
  Insecure: 0x055c3817,
} as const;

export const STATE_TYPE_MASK = 0xff;

export const MemoryInfo = struct({
  address: u64Number,
  size: u64,
  type: u32,
  attribute: u32,
  permission: u32,
  ipcCount: u32,
  deviceCount: u32,
  _padding: padding(4),
});

export const AddressSpaceType = { Bits32: 0, Bits36: 1, Bits32WithoutAlias: 2, Bits39: 3 } as const;
