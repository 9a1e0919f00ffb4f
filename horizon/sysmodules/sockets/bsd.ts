import { bool, s16, s32, s64Number, u32, u64, u64Number, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { auto, bytes, clientProcessId, list, mapped, text, transferMemoryHandle } from '../../ipc/parameters';

export const BufferConfig = struct({
  version: u32,
  tcpSendSize: u32,
  tcpReceiveSize: u32,
  /** A maximum of 0 keeps the buffer at its first size. */
  tcpSendMaxSize: u32,
  tcpReceiveMaxSize: u32,
  udpSendSize: u32,
  udpReceiveSize: u32,
  efficiency: u32,
});
export type BufferConfig = Value<typeof BufferConfig>;

export const PollFd = struct({ fd: s32, events: s16, revents: s16 });
export type PollFd = Value<typeof PollFd>;

export const TimeVal = struct({ seconds: s64Number, microseconds: s64Number });
export type TimeVal = Value<typeof TimeVal>;

const buffer = auto(bytes);
/** What a C function returns, and errno if that is -1. */
const status = { ret: s32, errno: s32 } as const;
const registration = { config: BufferConfig, processId: clientProcessId, _pid: u64, memorySize: u64 } as const;
const socketKind = { domain: s32, type: s32, protocol: s32 } as const;
const addressOut = { ...status, addressSize: u32, address: buffer } as const;
const descriptorSets = { readSet: buffer, writeSet: buffer, errorSet: buffer } as const;
const TimeSpec = struct({ seconds: s64Number, nanoseconds: s64Number });
/** The messages of a batch are described, and answered, in one buffer. Its layout before 7.0.0 is undocumented. */
const BATCH = {
  since: '7.0.0',
  readsOutputs: true,
  in: { fd: s32, count: s32, flags: s32, batch: mapped(bytes) },
  out: { ...status, batch: mapped(bytes) },
  partial: 'no control messages',
} as const;

export const IClient = defineInterface('IClient', {
  RegisterClient: { id: 0, in: { ...registration, memory: transferMemoryHandle }, out: { _errno: u64 } },
  StartMonitoring: { id: 1, in: { processId: clientProcessId, _pid: u64 } },
  Socket: { id: 2, in: socketKind, out: status, partial: 'no raw or routing sockets' },
  SocketExempt: { id: 3, in: socketKind, out: status, partial: 'no raw or routing sockets' },
  Open: { id: 4, in: { flags: s32, path: auto(text) }, out: status, partial: 'no /dev/bpf, the only device' },
  Select: {
    id: 5,
    in: { count: s32, timeout: TimeVal, waitsForever: bool, ...descriptorSets },
    out: { ...status, ...descriptorSets },
  },
  Poll: {
    id: 6,
    in: { count: u32, timeoutMs: s32, entries: auto(list(PollFd)) },
    out: { ...status, entries: auto(list(PollFd)) },
  },
  Sysctl: {
    id: 7,
    in: { name: auto(list(s32)), newValue: buffer },
    out: { ...status, valueSize: u64Number, value: buffer },
    partial: 'only the limits of sockets, read-only',
  },
  Recv: { id: 8, in: { fd: s32, flags: s32 }, out: { ...status, data: buffer } },
  RecvFrom: { id: 9, in: { fd: s32, flags: s32 }, out: { ...status, addressSize: u32, data: buffer, address: buffer } },
  Send: { id: 10, in: { fd: s32, flags: s32, data: buffer }, out: status, partial: 'no urgent data' },
  SendTo: {
    id: 11,
    in: { fd: s32, flags: s32, data: buffer, address: buffer },
    out: status,
    partial: 'no urgent data',
  },
  Accept: { id: 12, in: { fd: s32 }, out: addressOut },
  Bind: { id: 13, in: { fd: s32, address: buffer }, out: status },
  Connect: { id: 14, in: { fd: s32, address: buffer }, out: status },
  GetPeerName: { id: 15, in: { fd: s32 }, out: addressOut },
  GetSockName: { id: 16, in: { fd: s32 }, out: addressOut },
  GetSockOpt: {
    id: 17,
    in: { fd: s32, level: s32, name: s32 },
    out: { ...status, valueSize: u32, value: buffer },
    partial: 'the common options of sockets, IP and TCP',
  },
  Listen: { id: 18, in: { fd: s32, backlog: s32 }, out: status },
  Ioctl: {
    id: 19,
    in: { fd: s32, request: u32, _bufferCount: u32, argument: buffer },
    out: { ...status, argument: buffer, table: buffer },
    partial: 'queue sizes and interface queries; no media or packet filter requests',
  },
  Fcntl: { id: 20, in: { fd: s32, command: s32, flags: s32 }, out: status },
  SetSockOpt: {
    id: 21,
    in: { fd: s32, level: s32, name: s32, value: buffer },
    out: status,
    partial: 'options that only shape packets are remembered and have no effect',
  },
  Shutdown: { id: 22, in: { fd: s32, how: s32 }, out: status },
  ShutdownAllSockets: { id: 23, in: { includesExempt: bool }, out: status },
  Write: { id: 24, in: { fd: s32, data: buffer }, out: status },
  Read: { id: 25, in: { fd: s32 }, out: { ...status, data: buffer } },
  Close: { id: 26, in: { fd: s32 }, out: status },
  DuplicateSocket: { id: 27, in: { fd: s32, _reserved: u64 }, out: status },
  GetResourceStatistics: missing(28),
  RecvMMsg: { id: 29, ...BATCH, in: { ...BATCH.in, timeout: TimeSpec } },
  SendMMsg: { id: 30, ...BATCH },
  EventFd: { id: 31, since: '7.0.0', in: { flags: u32, initialValue: u64 }, out: status },
  RegisterResourceStatisticsName: missing(32),
  RegisterClientShared: { id: 33, since: '10.0.0', in: registration, out: { _errno: u64 } },
  GetSocketStatistics: missing(34),
  NifIoctl: missing(35),
});
