import {
  array,
  bool,
  byteArray,
  converted,
  padding,
  s16,
  s64,
  s8,
  string,
  u16,
  u32,
  u8,
  type Codec,
  type Value,
} from '../../binary/codec';
import { struct } from '../../binary/struct';

export const MAX_NODES = 8;
export const MAX_USER_NAME_SIZE = 0x20;
export const MAX_ADVERTISE_SIZE = 0x180;

export enum State {
  None,
  Initialized,
  AccessPoint,
  AccessPointCreated,
  Station,
  StationConnected,
}

export enum DisconnectReason {
  None,
  DisconnectedByUser,
  DisconnectedBySystem,
  DestroyedByUser,
  DestroyedBySystem,
  Rejected,
  SignalLost,
}

export enum AcceptPolicy {
  AlwaysAccept,
  AlwaysReject,
  BlackList,
  WhiteList,
}

export const ScanFlag = {
  CommunicationId: 0x1,
  SessionId: 0x2,
  NetworkType: 0x4,
  Bssid: 0x8,
  Ssid: 0x10,
  SceneId: 0x20,
} as const;

export const NodeChange = { Connected: 0x1, Disconnected: 0x2 } as const;
export const SecurityMode = { Product: 1, Debug: 2, SystemDebug: 3 } as const;
export const NetworkType = { Ldn: 2 } as const;
export const LdnProtocol = { Nx: 1, NxAndOunce: 3 } as const;
export const Band = { Low: 24, High: 50 } as const;
/** Bit 0 of the flags for action frames. */
export const DONT_WAIT = 0x1;

export const CHANNELS: ReadonlyMap<number, readonly number[]> = new Map([
  [Band.Low, [1, 6, 11]],
  [Band.High, [36, 40, 44, 48]],
]);

/** Bytes that are only ever compared, as hexadecimal text. */
export function identifier(size: number): Codec<string> {
  return converted(
    byteArray(size),
    (data) => Buffer.from(data).toString('hex'),
    (text) => Buffer.from(text, 'hex'),
  );
}

export const MacAddress = identifier(6);
export const BROADCAST_MAC = 'ffffffffffff';
export const NO_MAC = '000000000000';

const Ssid = struct({ length: u8, text: string(0x21) });
const UserName = byteArray(MAX_USER_NAME_SIZE + 1);

const IntentId = struct({ communicationId: s64, _reserved: padding(2), sceneId: u16 });
const NetworkId = struct({ ...IntentId.fields, _gap: padding(4), sessionId: identifier(0x10) });

export const NodeInfo = struct(
  { address: u32, mac: MacAddress, nodeId: s8, isConnected: bool, userName: UserName, _platform: u8, version: s16 },
  { size: 0x40 },
);
export type NodeInfo = Value<typeof NodeInfo>;

export const NetworkInfo = struct(
  {
    ...NetworkId.fields,
    bssid: MacAddress,
    ssid: Ssid,
    channel: s16,
    linkLevel: s8,
    networkType: u8,
    _reservedCommon: padding(4),
    serverRandom: identifier(0x10),
    securityMode: u16,
    acceptPolicy: u8,
    _version: padding(3),
    maxNodes: s8,
    nodeCount: u8,
    nodes: array(NodeInfo, MAX_NODES),
    _reservedLdn: padding(2),
    advertiseSize: u16,
    advertiseData: byteArray(MAX_ADVERTISE_SIZE),
  },
  { size: 0x480 },
);
export type NetworkInfo = Value<typeof NetworkInfo>;

export const ScanFilter = struct({
  ...NetworkId.fields,
  networkType: u32,
  bssid: MacAddress,
  ssid: Ssid,
  _reservedFilter: padding(0x10),
  flags: u32,
});
export type ScanFilter = Value<typeof ScanFilter>;

export const SecurityConfig = struct({ securityMode: u16, passphraseSize: u16, passphrase: byteArray(0x40) });
export type SecurityConfig = Value<typeof SecurityConfig>;

export const SecurityParameter = struct({ serverRandom: identifier(0x10), sessionId: identifier(0x10) });
export type SecurityParameter = Value<typeof SecurityParameter>;

export const UserConfig = struct({ userName: byteArray(MAX_USER_NAME_SIZE) }, { size: 0x30 });

export const NetworkConfig = struct(
  { ...IntentId.fields, _gap: padding(4), channel: s16, maxNodes: s8, version: s16 },
  { size: 0x20 },
);
export type NetworkConfig = Value<typeof NetworkConfig>;

export const AddressEntry = struct({ address: u32, mac: MacAddress });
export type AddressEntry = Value<typeof AddressEntry>;

export const NodeLatestUpdate = struct({ change: u8 }, { size: 8 });

export const ActionFrameSettings = struct({ communicationId: s64, _reserved: padding(0x34), ...SecurityConfig.fields });
