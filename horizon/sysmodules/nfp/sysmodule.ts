import { bool, s32, u32, u64 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, clientProcessId, copyHandle, list, mapped, object, pointer } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { AdminInfo, CommonInfo, ModelInfo, RegisterInfo, TagInfo } from './tag';

export const DeviceState = { Initialized: 0, SearchingForTag: 1, TagFound: 2, TagRemoved: 3, TagMounted: 4 } as const;

export const MountTarget = { Rom: 1, Ram: 2 } as const;

const DEVICE = { device: u64 };
const NEW_AREA = { ...DEVICE, accessId: u32, data: mapped(bytes) };

/** The commands that nfp and nfc share, under different ids. */
const READER = {
  initialize: { in: { _processId: clientProcessId, _appletResourceUserId: u64 } },
  getState: { out: { state: u32 } },
  listDevices: { out: { count: s32, devices: pointer(list(u64)) } },
  getDeviceState: { in: DEVICE, out: { state: u32 } },
  getNpadId: { in: DEVICE, out: { npadId: u32 }, partial: "There is one reader, and it is always player 1's" },
  getTagInfo: { in: DEVICE, out: { info: pointer(TagInfo) } },
  attachEvent: { in: DEVICE, out: { event: copyHandle } },
} as const;

export const INfpUser = defineInterface('IUser', {
  Initialize: { id: 0, ...READER.initialize },
  Finalize: { id: 1 },
  ListDevices: { id: 2, ...READER.listDevices },
  StartDetection: { id: 3, in: DEVICE },
  StopDetection: { id: 4, in: DEVICE },
  Mount: { id: 5, in: { ...DEVICE, _modelType: u32, target: u32 } },
  Unmount: { id: 6, in: DEVICE },
  OpenApplicationArea: { id: 7, in: { ...DEVICE, accessId: u32 } },
  GetApplicationArea: { id: 8, in: DEVICE, out: { size: u32, data: mapped(bytes) } },
  SetApplicationArea: { id: 9, in: { ...DEVICE, data: mapped(bytes) } },
  Flush: { id: 10, in: DEVICE },
  Restore: missing(11),
  CreateApplicationArea: { id: 12, in: NEW_AREA },
  GetTagInfo: { id: 13, ...READER.getTagInfo },
  GetRegisterInfo: { id: 14, in: DEVICE, out: { info: pointer(RegisterInfo) }, partial: "The owner's Mii is blank" },
  GetCommonInfo: { id: 15, in: DEVICE, out: { info: pointer(CommonInfo) } },
  GetModelInfo: { id: 16, in: DEVICE, out: { info: pointer(ModelInfo) } },
  AttachActivateEvent: { id: 17, ...READER.attachEvent },
  AttachDeactivateEvent: { id: 18, ...READER.attachEvent },
  GetState: { id: 19, ...READER.getState },
  GetDeviceState: { id: 20, ...READER.getDeviceState },
  GetNpadId: { id: 21, ...READER.getNpadId },
  GetApplicationAreaSize: { id: 22, in: DEVICE, out: { size: u32 } },
  AttachAvailabilityChangeEvent: { id: 23, since: '3.0.0', out: { event: copyHandle } },
  RecreateApplicationArea: { id: 24, since: '3.0.0', in: NEW_AREA },
  // On the console, only nfp:sys and nfp:dbg have these.
  Format: missing(100),
  GetAdminInfo: {
    id: 101,
    in: DEVICE,
    out: { info: pointer(AdminInfo) },
    partial: "A tag does not record its area's owner",
  },
  GetRegisterInfoPrivate: missing(102),
  SetRegisterInfoPrivate: missing(103),
  DeleteRegisterInfo: missing(104),
  DeleteApplicationArea: { id: 105, in: DEVICE },
  ExistsApplicationArea: { id: 106, in: DEVICE, out: { exists: bool } },
  GetAll: missing(200),
  SetAll: missing(201),
  FlushDebug: missing(202),
  BreakTag: missing(203),
  ReadBackupData: missing(204),
  WriteBackupData: missing(205),
  WriteNtf: missing(206),
});

const since = '4.0.0';

export const INfcUser = defineInterface('INfcUser', {
  InitializeOld: { id: 0, ...READER.initialize },
  FinalizeOld: { id: 1 },
  GetStateOld: { id: 2, ...READER.getState },
  IsNfcEnabledOld: { id: 3, out: { isEnabled: bool } },
  Initialize: { id: 400, since, ...READER.initialize },
  Finalize: { id: 401, since },
  GetState: { id: 402, since, ...READER.getState },
  IsNfcEnabled: { id: 403, since, out: { isEnabled: bool } },
  ListDevices: { id: 404, since, ...READER.listDevices },
  GetDeviceState: { id: 405, since, ...READER.getDeviceState },
  GetNpadId: { id: 406, since, ...READER.getNpadId },
  AttachAvailabilityChangeEvent: { id: 407, since, out: { event: copyHandle } },
  StartDetection: { id: 408, since, in: { ...DEVICE, protocols: u32 } },
  StopDetection: { id: 409, since, in: DEVICE },
  GetTagInfo: { id: 410, since, ...READER.getTagInfo },
  AttachActivateEvent: { id: 411, since, ...READER.attachEvent },
  AttachDeactivateEvent: { id: 412, since, ...READER.attachEvent },
  ReadMifare: missing(1000),
  WriteMifare: missing(1001),
  SendCommandByPassThrough: missing(1300),
  KeepPassThroughSession: missing(1301),
  ReleasePassThroughSession: missing(1302),
});

export const INfpManager = defineInterface('IUserManager', {
  CreateInterface: { id: 0, out: { service: object(INfpUser) } },
});

export const INfcManager = defineInterface('INfcUserManager', {
  CreateInterface: { id: 0, out: { service: object(INfcUser) } },
});

export const IMifareManager = defineInterface('IMifareUserManager', { CreateInterface: missing(0) });

export default defineSysmodule({
  name: 'nfp',
  ports: {
    'nfp:user': INfpManager,
    'nfp:sys': INfpManager,
    'nfp:dbg': INfpManager,
    'nfc:user': INfcManager,
    'nfc:sys': INfcManager,
    'nfc:mf:u': IMifareManager,
  },
});
