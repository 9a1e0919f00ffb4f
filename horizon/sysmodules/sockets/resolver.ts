import { bool, s32, string, u32, u64, u8 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { auto, bytes, clientProcessId, mapped, text } from '../../ipc/parameters';

/** h_errno. */
export const HostError = { Internal: -1, Success: 0, HostNotFound: 1, TryAgain: 2, NoRecovery: 3, NoData: 4 } as const;

/** What getaddrinfo and getnameinfo return. */
export const GaiError = {
  Success: 0,
  Again: 2,
  BadFlags: 3,
  Fail: 4,
  Family: 5,
  Memory: 6,
  NoData: 7,
  NoName: 8,
  Service: 9,
  SocketType: 10,
  BadHints: 12,
  Overflow: 14,
} as const;

export const AddrInfoFlag = {
  Passive: 0x1,
  CanonicalName: 0x2,
  NumericHost: 0x4,
  NumericService: 0x8,
  All: 0x100,
  AddressConfig: 0x400,
  V4Mapped: 0x800,
} as const;

export const NameInfoFlag = { NoFqdn: 0x1, NumericHost: 0x2, NameRequired: 0x4, NumericService: 0x8 } as const;

const request = { usesNsd: bool, cancelHandle: u32, _pid: u64 } as const;
const options = { _version: u32, _count: u32, _pid: u64, options: auto(bytes) } as const;
const WITH_OPTIONS = { since: '5.0.0', partial: 'the options, whose encoding is undocumented, are ignored' } as const;

const FEW_SERVICES = 'the only services known by name are ftp, ssh, telnet, smtp, domain, http, ntp and https';
const addrInfoQuery = { node: mapped(text), service: mapped(text), hints: mapped(bytes) } as const;
const names = { host: mapped(text), service: mapped(text) } as const;
const hostEntry = { hostError: s32, errno: s32, size: u32, entry: mapped(bytes) } as const;
const hostEntryWithOptions = { size: u32, hostError: s32, errno: s32, entry: auto(bytes) } as const;

// The plain commands and their WithOptions forms return the same codes in different orders.
export const IResolver = defineInterface('IResolver', {
  SetDnsAddressesPrivateRequest: missing(0),
  GetDnsAddressPrivateRequest: missing(1),
  GetHostByNameRequest: { id: 2, in: { ...request, name: mapped(text) }, out: hostEntry },
  GetHostByAddrRequest: {
    id: 3,
    in: { addressSize: u32, family: u32, cancelHandle: u32, _pid: u64, address: mapped(bytes) },
    out: hostEntry,
  },
  GetHostStringErrorRequest: { id: 4, in: { error: s32 }, out: { message: mapped(text) } },
  GetGaiStringErrorRequest: { id: 5, in: { error: s32 }, out: { message: mapped(text) } },
  GetAddrInfoRequest: {
    id: 6,
    in: { ...request, ...addrInfoQuery },
    out: { errno: s32, gaiError: s32, size: u32, entries: mapped(bytes) },
    partial: FEW_SERVICES,
  },
  GetNameInfoRequest: {
    id: 7,
    in: { flags: u32, cancelHandle: u32, _pid: u64, address: mapped(bytes) },
    out: { errno: s32, gaiError: s32, ...names },
    partial: FEW_SERVICES,
  },
  GetCancelHandleRequest: { id: 8, in: { processId: clientProcessId, _pid: u64 }, out: { cancelHandle: u32 } },
  CancelRequest: { id: 9, in: { cancelHandle: u32, processId: clientProcessId, _pid: u64 } },
  GetHostByNameRequestWithOptions: {
    id: 10,
    in: { name: auto(text), ...options },
    out: hostEntryWithOptions,
    ...WITH_OPTIONS,
  },
  GetHostByAddrRequestWithOptions: {
    id: 11,
    in: { addressSize: u32, family: u32, address: auto(bytes), ...options },
    out: hostEntryWithOptions,
    ...WITH_OPTIONS,
  },
  GetAddrInfoRequestWithOptions: {
    id: 12,
    in: { ...addrInfoQuery, ...options },
    out: { size: u32, gaiError: s32, hostError: s32, errno: s32, entries: auto(bytes) },
    ...WITH_OPTIONS,
  },
  GetNameInfoRequestWithOptions: {
    id: 13,
    in: { flags: u32, address: mapped(bytes), ...options },
    out: { gaiError: s32, hostError: s32, errno: s32, ...names },
    ...WITH_OPTIONS,
  },
  ResolverSetOptionRequest: missing(14),
  ResolverGetOptionRequest: missing(15),
});

const Fqdn = mapped(string(0x100));

/** Service discovery: it turns the name of one of Nintendo's services into that of the console's environment. */
export const IManager = defineInterface('IManager', {
  GetSettingUrl: missing(5),
  GetSettingName: missing(10),
  GetEnvironmentIdentifier: { id: 11, out: { identifier: mapped(string(8)) } },
  GetDeviceId: missing(12),
  DeleteSettings: missing(13),
  ImportSettings: missing(14),
  SetChangeEnvironmentIdentifierDisabled: { id: 15, since: '4.0.0', in: { isDisabled: bool } },
  Resolve: { id: 20, in: { name: Fqdn }, out: { resolved: Fqdn } },
  ResolveEx: { id: 21, in: { name: Fqdn }, out: { _result: u32, resolved: Fqdn } },
  GetNasServiceSetting: missing(30),
  GetNasServiceSettingEx: missing(31),
  GetNasRequestFqdn: missing(40),
  GetNasRequestFqdnEx: missing(41),
  GetNasApiFqdn: missing(42),
  GetNasApiFqdnEx: missing(43),
  GetCurrentSetting: missing(50),
  WriteTestParameter: missing(51),
  ReadTestParameter: missing(52),
  ReadSaveDataFromFsForTest: missing(60),
  WriteSaveDataToFsForTest: missing(61),
  DeleteSaveDataOfFsForTest: missing(62),
  IsChangeEnvironmentIdentifierDisabled: { id: 63, since: '4.0.0', out: { isDisabled: bool } },
  GetApplicationServerEnvironmentType: { id: 100, since: '10.0.0', out: { type: u8 } },
  SetApplicationServerEnvironmentType: { id: 101, since: '10.0.0', in: { type: u8 } },
  DeleteApplicationServerEnvironmentType: { id: 102, since: '10.0.0' },
});
