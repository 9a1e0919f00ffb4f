import { bool, byteArray, padding, s32, s64Number, string, u32, u64, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, clientProcessId, list, mapped, object, pointer } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { Uid } from './users';

export const MAX_USERS = 8;

const ProfileBase = struct({ uid: Uid, lastEdited: s64Number, nickname: string(0x20) });

/** Icon 0 is a Mii; the others are the console's own characters. */
const UserData = struct(
  { _version: u32, iconId: u32, backgroundColorId: u8, _reserved: padding(7), miiId: byteArray(0x10) },
  { size: 0x80 },
);

export const IProfile = defineInterface('IProfile', {
  Get: { id: 0, out: { base: ProfileBase, userData: pointer(UserData) } },
  GetBase: { id: 1, out: { base: ProfileBase } },
  GetImageSize: { id: 10, out: { size: u32 } },
  LoadImage: { id: 11, out: { size: u32, image: mapped(bytes) } },
});

const caller = { _placeholder: u64, _processId: clientProcessId };
const uids = pointer(list(Uid));

const everyPort = {
  GetUserCount: { id: 0, out: { count: s32 } },
  GetUserExistence: { id: 1, in: { uid: Uid }, out: { exists: bool } },
  ListAllUsers: { id: 2, out: { uids } },
  ListOpenUsers: { id: 3, out: { uids } },
  GetLastOpenedUser: { id: 4, out: { uid: Uid } },
  GetProfile: { id: 5, in: { uid: Uid }, out: { profile: object(IProfile) } },
  GetProfileDigest: missing(6),
  IsUserRegistrationRequestPermitted: { id: 50, in: caller, out: { isPermitted: bool } },
  TrySelectUserWithoutInteraction: { id: 51, in: { needsNetworkAccount: bool }, out: { uid: Uid } },
  ListOpenContextStoredUsers: missing(60),
  StoreSaveDataThumbnail: missing(110),
  ClearSaveDataThumbnail: missing(111),
} as const;

export const IAccountServiceForApplication = defineInterface('IAccountServiceForApplication', {
  ...everyPort,
  InitializeApplicationInfoV0: { id: 100, in: caller },
  GetBaasAccountManagerForApplication: missing(101),
  AuthenticateApplicationAsync: missing(102),
  CheckNetworkServiceAvailabilityAsync: missing(103),
  CreateGuestLoginRequest: missing(120),
  LoadOpenContext: missing(130),
  InitializeApplicationInfo: { id: 140, since: '6.0.0', in: caller },
  ListQualifiedUsers: { id: 141, since: '6.0.0', out: { uids } },
  IsUserAccountSwitchLocked: missing(150),
});

const systemPorts = {
  ...everyPort,
  GetUserRegistrationNotifier: missing(100),
  GetUserStateChangeNotifier: missing(101),
  GetBaasAccountManagerForSystemService: missing(102),
  GetBaasUserAvailabilityChangeNotifier: missing(103),
  GetProfileUpdateNotifier: missing(104),
  LoadSaveDataThumbnail: missing(112),
} as const;

export const IAccountServiceForSystemService = defineInterface('IAccountServiceForSystemService', systemPorts);

export const IAccountServiceForAdministrator = defineInterface('IAccountServiceForAdministrator', {
  ...systemPorts,
  BeginUserRegistration: missing(200),
  CompleteUserRegistration: missing(201),
  CancelUserRegistration: missing(202),
  DeleteUser: missing(203),
  SetUserPosition: missing(204),
  GetProfileEditor: missing(205),
});

export default defineSysmodule({
  name: 'account',
  ports: {
    'acc:u0': IAccountServiceForApplication,
    'acc:u1': IAccountServiceForSystemService,
    'acc:su': IAccountServiceForAdministrator,
  },
});
