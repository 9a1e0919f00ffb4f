import { bool, s32, u32, u32BigEndian, u64, u8 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, clientProcessId, copyHandle, mapped, object, pointer } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { DnsSetting, IpAddressSetting, NetworkProfile, Uuid } from './profile';

export const RequestState = { Free: 1, OnHold: 2, Accepted: 3 } as const;
export const ConnectionStatus = { Connected: 4 } as const;

export const IRequest = defineInterface('IRequest', {
  GetRequestState: { id: 0, out: { state: u32 } },
  GetResult: { id: 1 },
  GetSystemEventReadableHandles: { id: 2, out: { stateChanged: copyHandle, completed: copyHandle } },
  Cancel: { id: 3 },
  Submit: { id: 4 },
  SetRequirement: missing(5),
  SetRequirementPreset: missing(6),
  SetPriority: missing(8),
  SetNetworkProfileId: missing(9),
  SetRejectable: missing(10),
  SetConnectionConfirmationOption: missing(11),
  SetPersistent: missing(12),
  SetInstant: missing(13),
  SetSustainable: missing(14),
  SetRawPriority: missing(15),
  SetGreedy: missing(16),
  SetSharable: missing(17),
  SetRequirementByRevision: missing(18),
  GetRequirement: missing(19),
  GetRevision: missing(20),
  GetAppletInfo: {
    id: 21,
    in: { themeColor: u32 },
    out: { appletId: u32, mode: u32, size: u32, arguments: mapped(bytes) },
    partial: 'no applet is offered for a request that failed',
  },
  GetAdditionalInfo: missing(22),
  SetKeptInSleep: { id: 23, since: '3.0.0', in: { isKept: bool } },
  RegisterSocketDescriptor: {
    id: 24,
    since: '3.0.0',
    in: { fd: s32 },
    partial: 'the descriptor is remembered, and its socket treated like any other',
  },
  UnregisterSocketDescriptor: { id: 25, since: '3.0.0', in: { fd: s32 } },
});

export const IGeneralService = defineInterface('IGeneralService', {
  GetClientId: { id: 1, out: { clientId: pointer(u32) } },
  CreateScanRequest: missing(2),
  CreateRequest: {
    id: 4,
    in: { preset: s32 },
    out: { request: object(IRequest) },
    partial: 'whatever the preset, it is a request for the internet',
  },
  GetCurrentNetworkProfile: { id: 5, out: { profile: pointer(NetworkProfile) } },
  EnumerateNetworkInterfaces: missing(6),
  EnumerateNetworkProfiles: missing(7),
  GetNetworkProfile: { id: 8, in: { uuid: Uuid }, out: { profile: pointer(NetworkProfile) } },
  SetNetworkProfile: {
    id: 9,
    in: { profile: pointer(NetworkProfile) },
    out: { uuid: Uuid },
    partial: 'only the SSID, the address and its mask take effect; the rest can be read back',
  },
  RemoveNetworkProfile: { id: 10, in: { uuid: Uuid } },
  GetScanDataOld: missing(11),
  GetCurrentIpAddress: { id: 12, out: { address: u32BigEndian } },
  GetCurrentAccessPointOld: missing(13),
  CreateTemporaryNetworkProfile: missing(14),
  GetCurrentIpConfigInfo: { id: 15, out: { ip: IpAddressSetting, dns: DnsSetting } },
  SetWirelessCommunicationEnabled: { id: 16, in: { isEnabled: bool } },
  IsWirelessCommunicationEnabled: { id: 17, out: { isEnabled: bool } },
  GetInternetConnectionStatus: { id: 18, out: { interfaceType: u8, signalBars: u8, status: u8 } },
  SetEthernetCommunicationEnabled: { id: 19, in: { isEnabled: bool } },
  IsEthernetCommunicationEnabled: { id: 20, out: { isEnabled: bool } },
  IsAnyInternetRequestAccepted: { id: 21, in: { clientId: pointer(u32) }, out: { isAccepted: bool } },
  IsAnyForegroundRequestAccepted: { id: 22, out: { isAccepted: bool } },
  PutToSleep: { id: 23 },
  WakeUp: { id: 24 },
  GetSsidListVersion: missing(25),
  SetExclusiveClient: missing(26),
  GetDefaultIpSetting: missing(27),
  SetDefaultIpSetting: missing(28),
  SetBackgroundRequestEnabled: missing(34),
  GetScanData: missing(35),
  GetCurrentAccessPoint: missing(36),
  Shutdown: missing(37),
  GetAllowedChannels: missing(38),
  SetWowlDelayedWakeTime: missing(43),
});

export const IStaticService = defineInterface('IStaticService', {
  CreateGeneralServiceOld: { id: 4, out: { service: object(IGeneralService) } },
  CreateGeneralService: {
    id: 5,
    since: '3.0.0',
    in: { processId: clientProcessId, _pid: u64 },
    out: { service: object(IGeneralService) },
  },
});

export default defineSysmodule({
  name: 'nifm',
  ports: { 'nifm:u': IStaticService, 'nifm:s': IStaticService, 'nifm:a': IStaticService },
});
