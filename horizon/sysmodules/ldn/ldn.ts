import { s16, s32, u16, u32, u64, u8 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { auto, bytes, clientProcessId, copyHandle, list, object, pointer } from '../../ipc/parameters';
import {
  ActionFrameSettings,
  AddressEntry,
  MacAddress,
  NetworkConfig,
  NetworkInfo,
  NodeLatestUpdate,
  ScanFilter,
  SecurityConfig,
  SecurityParameter,
  UserConfig,
} from './types';

const sender = { processId: clientProcessId, _pid: u64 } as const;
const scan = {
  in: { channel: s16, filter: ScanFilter },
  out: { count: s16, networks: auto(list(NetworkInfo)) },
} as const;
const joining = { user: UserConfig, version: s32, option: u32 } as const;
const ACTION_FRAMES = { since: '18.0.0' } as const;
const NO_RADIO = 'it is checked, and changes nothing: the air has no interference or range';

const queries = {
  GetState: { id: 0, out: { state: u32 } },
  GetNetworkInfo: { id: 1, out: { info: pointer(NetworkInfo) } },
  GetIpv4Address: { id: 2, out: { address: u32, mask: u32 } },
  GetDisconnectReason: { id: 3, out: { reason: s16 } },
  GetSecurityParameter: { id: 4, out: { parameter: SecurityParameter } },
  GetNetworkConfig: { id: 5, out: { config: NetworkConfig } },
} as const;

const shared = {
  ...queries,
  AttachStateChangeEvent: { id: 100, out: { event: copyHandle } },
  GetNetworkInfoLatestUpdate: {
    id: 101,
    out: { info: pointer(NetworkInfo), updates: pointer(list(NodeLatestUpdate)) },
  },
  Scan: { id: 102, ...scan },
  ScanPrivate: { id: 103, ...scan },
  SetWirelessControllerRestriction: { id: 104, since: '5.0.0', in: { restriction: u32 }, partial: NO_RADIO },
  SetWirelessAudioPolicy: missing(105),
  SetProtocol: { id: 106, since: '18.0.0', in: { protocol: u32 }, partial: NO_RADIO },
  OpenAccessPoint: { id: 200 },
  CloseAccessPoint: { id: 201 },
  CreateNetwork: { id: 202, in: { security: SecurityConfig, user: UserConfig, config: NetworkConfig } },
  CreateNetworkPrivate: {
    id: 203,
    in: {
      security: SecurityConfig,
      parameter: SecurityParameter,
      user: UserConfig,
      config: NetworkConfig,
      addresses: pointer(list(AddressEntry)),
    },
  },
  DestroyNetwork: { id: 204 },
  Reject: { id: 205, in: { address: u32 } },
  SetAdvertiseData: { id: 206, in: { data: auto(bytes) } },
  SetStationAcceptPolicy: { id: 207, in: { policy: u8 } },
  AddAcceptFilterEntry: { id: 208, in: { mac: MacAddress } },
  ClearAcceptFilter: { id: 209 },
  OpenStation: { id: 300 },
  CloseStation: { id: 301 },
  Connect: { id: 302, in: { security: SecurityConfig, ...joining, info: pointer(NetworkInfo) } },
  ConnectPrivate: {
    id: 303,
    in: { security: SecurityConfig, parameter: SecurityParameter, ...joining, config: NetworkConfig },
  },
  Disconnect: { id: 304 },
  Initialize: { id: 400, in: sender },
  Finalize: { id: 401 },
  EnableActionFrame: { id: 500, ...ACTION_FRAMES, in: { settings: ActionFrameSettings } },
  DisableActionFrame: { id: 501, ...ACTION_FRAMES },
  // From 20.0.0 the band and the channel share the first of their two fields.
  SendActionFrame: {
    id: 502,
    ...ACTION_FRAMES,
    in: { destination: MacAddress, bssid: MacAddress, band: u16, channel: s16, flags: u32, data: auto(bytes) },
  },
  RecvActionFrame: {
    id: 503,
    ...ACTION_FRAMES,
    in: { flags: u32 },
    out: {
      sender: MacAddress,
      bssid: MacAddress,
      band: u16,
      channel: s16,
      size: u32,
      linkLevel: s32,
      data: auto(bytes),
    },
  },
  SetHomeChannel: { id: 505, ...ACTION_FRAMES, in: { band: u16, channel: s16 } },
  SetTxPower: { id: 600, since: '18.0.0', in: { power: s16 }, partial: NO_RADIO },
  ResetTxPower: { id: 601, since: '18.0.0', partial: NO_RADIO },
} as const;

export const IUserLocalCommunicationService = defineInterface('IUserLocalCommunicationService', {
  ...shared,
  Initialize2: { id: 402, since: '7.0.0', in: { _version: u32, ...sender } },
  SetOperationMode: { id: 403, since: '19.0.0', in: { mode: u32 }, partial: NO_RADIO },
});

export const ISystemLocalCommunicationService = defineInterface('ISystemLocalCommunicationService', {
  ...shared,
  SetOperationMode: { id: 402, since: '4.0.0', in: { mode: u32 }, partial: NO_RADIO },
  Initialize2: { id: 403, since: '7.0.0', in: { _version: u32, ...sender } },
  InitializeWithPriority: {
    id: 404,
    since: '19.0.0',
    in: { _version: u32, priority: s32, ...sender },
    partial: 'a higher priority does not take the device from its user',
  },
});

export const IClientProcessMonitor = defineInterface('IClientProcessMonitor', {
  RegisterClient: { id: 0, in: sender, partial: 'nothing watches the client; its network ends with its session' },
});

export const IMonitorService = defineInterface('IMonitorService', {
  ...queries,
  InitializeMonitor: { id: 100 },
  FinalizeMonitor: { id: 101 },
});

const CreateClientProcessMonitor = { id: 1, since: '18.0.0', out: { monitor: object(IClientProcessMonitor) } } as const;

export const IUserServiceCreator = defineInterface('IUserServiceCreator', {
  CreateUserLocalCommunicationService: { id: 0, out: { service: object(IUserLocalCommunicationService) } },
  CreateClientProcessMonitor,
});

export const ISystemServiceCreator = defineInterface('ISystemServiceCreator', {
  CreateSystemLocalCommunicationService: { id: 0, out: { service: object(ISystemLocalCommunicationService) } },
  CreateClientProcessMonitor,
});

export const IMonitorServiceCreator = defineInterface('IMonitorServiceCreator', {
  CreateMonitorService: { id: 0, out: { service: object(IMonitorService) } },
});
