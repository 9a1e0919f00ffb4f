// lp2p: a network that a console opens for accessories. Consoles do not join each other's, but trade action frames.
import {
  array,
  bool,
  byteArray,
  padding,
  s16,
  s32,
  s64,
  s8,
  string,
  u16,
  u32,
  u64,
  u8,
  type Value,
} from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface } from '../../ipc/interface';
import { auto, bytes, clientProcessId, copyHandle, list, object, pointer } from '../../ipc/parameters';
import { SockAddrIn } from '../sockets/address';
import { identifier, MacAddress } from './types';

export const MAX_GROUP_ADVERTISE_SIZE = 0x80;
export const Role = { None: 0, Owner: 1 } as const;
export const SecurityType = { Default: 0, Plaintext: 1, Encrypted: 2, Wpa2: 3 } as const;
export const Priority = { System: 55, Application: 90 } as const;

export const GroupInfo = struct({
  random: identifier(0x10),
  communicationId: s64,
  groupId: MacAddress,
  serviceName: string(0x21),
  flagCount: s8,
  flags: array(s8, 0x40),
  platform: u8,
  maxMembers: s8,
  unknown: byteArray(2),
  band: u16,
  channel: s16,
  networkMode: u8,
  performanceRequirement: u8,
  securityType: u8,
  keyIndex: s8,
  _unknown: u8,
  priority: u8,
  isStealthy: bool,
  undocumented: u8,
  _reserved: padding(0x130),
  keySize: u8,
  key: byteArray(0x3f),
});
export type GroupInfo = Value<typeof GroupInfo>;

export const ScanResult = struct(
  { group: GroupInfo, _unknown: padding(6), advertiseSize: u16, advertiseData: byteArray(MAX_GROUP_ADVERTISE_SIZE) },
  { size: 0x300 },
);

const SocketAddress = struct(SockAddrIn.fields, { size: 0x20 });
const GroupNode = struct({ address: SocketAddress, _unknown: u32, mac: MacAddress }, { size: 0x80 });
const IpConfig = struct(
  { _reserved: padding(0x20), address: SocketAddress, mask: SocketAddress, gateway: SocketAddress },
  { size: 0x100 },
);

const sender = { processId: clientProcessId, _pid: u64 } as const;
const advertiseData = { copiedSize: u16, size: u16, data: auto(bytes) } as const;
const NEVER_A_MEMBER = "the console is never a member of another's group";
const NO_MEMBERS = 'no accessory ever joins';

const state = {
  AttachNetworkInterfaceStateChangeEvent: { id: 256, out: { event: copyHandle } },
  GetNetworkInterfaceLastError: { id: 264, partial: 'no error is ever recorded' },
  GetRole: { id: 272, out: { role: u8 } },
  GetAdvertiseData: { id: 280, out: advertiseData, partial: NEVER_A_MEMBER },
  GetGroupInfo: { id: 288, out: { group: auto(GroupInfo) } },
  Join: { id: 296, in: { wanted: auto(GroupInfo) }, out: { group: auto(GroupInfo) } },
  GetGroupOwner: { id: 304, out: { owner: GroupNode } },
  GetIpConfig: { id: 312, out: { config: pointer(IpConfig) } },
  Leave: { id: 320, out: { _unknown: u32 }, partial: NEVER_A_MEMBER },
} as const;

/** Until 9.1.0 the network service had the monitor's commands. */
const stateUntilMonitor = Object.fromEntries(
  Object.entries(state).map(([name, row]) => [name, { ...row, until: '9.1.0' }]),
) as unknown as typeof state;

export const INetworkService = defineInterface('INetworkService', {
  Initialize: { id: 0 },
  ...stateUntilMonitor,
  Scan: { id: 512, in: { wanted: pointer(GroupInfo) }, out: { count: s32, results: auto(list(ScanResult)) } },
  CreateGroup: { id: 768, in: { wanted: auto(GroupInfo) }, partial: NO_MEMBERS },
  DestroyGroup: { id: 776 },
  SetAdvertiseData: { id: 784, in: { data: auto(bytes) } },
  SendToOtherGroup: {
    id: 1536,
    in: { destination: MacAddress, groupId: MacAddress, band: s16, channel: s16, flags: u32, data: auto(bytes) },
  },
  RecvFromOtherGroup: {
    id: 1544,
    in: { flags: u32 },
    out: { sender: MacAddress, band: u16, channel: s16, size: u32, linkLevel: s32, data: auto(bytes) },
  },
  AddAcceptableGroupId: { id: 1552, in: { groupId: MacAddress } },
  RemoveAcceptableGroupId: { id: 1560, since: '9.1.0' },
});

export const INetworkServiceMonitor = defineInterface('INetworkServiceMonitor', {
  Initialize: { id: 0 },
  ...state,
  GetAdvertiseData2: { id: 281, out: advertiseData, partial: NEVER_A_MEMBER },
  AttachJoinEvent: { id: 328, out: { event: copyHandle }, partial: NO_MEMBERS },
  GetMembers: { id: 336, out: { count: s32, members: auto(list(GroupNode)) }, partial: NO_MEMBERS },
});

export const INetworkServiceCreator = defineInterface('INetworkServiceCreator', {
  CreateNetworkService: {
    id: 0,
    since: '9.0.0',
    in: { _version: u32, ...sender },
    out: { service: object(INetworkService) },
  },
  CreateNetworkServiceMonitor: { id: 8, since: '9.0.0', in: sender, out: { monitor: object(INetworkServiceMonitor) } },
});

export const IGroupMonitorService = defineInterface('IGroupMonitorService', {
  Initialize: { id: 0 },
  GetGroupInfo: state.GetGroupInfo,
  Leave: state.Leave,
});

export const IGroupMonitorServiceCreator = defineInterface('IGroupMonitorServiceCreator', {
  CreateMonitorService: {
    id: 0,
    since: '9.1.0',
    in: { _unknown: u64, ...sender },
    out: { monitor: object(IGroupMonitorService) },
  },
});
