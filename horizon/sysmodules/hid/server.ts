import { bool, f32, s32, s64Number, u32, u64, u64Number, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { clientProcessId, copyHandle, list, object, pointer } from '../../ipc/parameters';

/** Names a six-axis sensor or a motor. */
export const DeviceHandle = { ...struct({ styleIndex: u8, npadId: u8, deviceIndex: u8 }, { size: 4 }), alignment: 4 };

export const VibrationValue = struct({ lowAmplitude: f32, lowFrequency: f32, highAmplitude: f32, highFrequency: f32 });

/** Which program calls. All programs share one set of devices, so no handler needs it. */
export const CALLER = { _processId: clientProcessId, _appletResourceUserId: u64 };

const NPAD = { npadId: u32, ...CALLER };
const NPAD_PAIR = { first: u32, second: u32, ...CALLER };
const DEVICE = { handle: DeviceHandle, ...CALLER };

const EXACT_MOTION = 'It can be read back, but scripted motion is exact and nothing filters it';
const READ_BACK_ONLY = 'It can be read back, and changes nothing else';

export const IAppletResource = defineInterface('IAppletResource', {
  GetSharedMemoryHandle: { id: 0, out: { memory: copyHandle } },
});

export const IActiveVibrationDeviceList = defineInterface('IActiveVibrationDeviceList', {
  ActivateVibrationDevice: { id: 0, in: { handle: DeviceHandle } },
});

export const IHidServer = defineInterface('IHidServer', {
  CreateAppletResource: { id: 0, in: CALLER, out: { resource: object(IAppletResource) } },
  ActivateDebugPad: missing(1),
  ActivateTouchScreen: { id: 11, in: CALLER },
  ActivateMouse: { id: 21, in: CALLER },
  ActivateKeyboard: { id: 31, in: CALLER },
  SendKeyboardLockKeyEvent: { id: 32, since: '6.0.0', in: { events: u32, ...CALLER } },

  StartSixAxisSensor: { id: 66, in: DEVICE },
  StopSixAxisSensor: { id: 67, in: DEVICE },
  IsSixAxisSensorFusionEnabled: { id: 68, in: DEVICE, out: { isEnabled: bool } },
  EnableSixAxisSensorFusion: { id: 69, in: { isEnabled: bool, ...DEVICE }, partial: EXACT_MOTION },
  SetSixAxisSensorFusionParameters: {
    id: 70,
    in: { handle: DeviceHandle, revisePower: f32, reviseRange: f32, ...CALLER },
    partial: EXACT_MOTION,
  },
  GetSixAxisSensorFusionParameters: { id: 71, in: DEVICE, out: { revisePower: f32, reviseRange: f32 } },
  ResetSixAxisSensorFusionParameters: { id: 72, in: DEVICE },
  SetGyroscopeZeroDriftMode: { id: 79, in: { handle: DeviceHandle, mode: u32, ...CALLER }, partial: EXACT_MOTION },
  GetGyroscopeZeroDriftMode: { id: 80, in: DEVICE, out: { mode: u32 } },
  ResetGyroscopeZeroDriftMode: { id: 81, in: DEVICE },
  IsSixAxisSensorAtRest: { id: 82, in: DEVICE, out: { isAtRest: bool } },
  IsFirmwareUpdateAvailableForSixAxisSensor: { id: 83, since: '6.0.0', in: DEVICE, out: { isAvailable: bool } },
  ActivateGesture: missing(91),

  SetSupportedNpadStyleSet: { id: 100, in: { styleSet: u32, ...CALLER } },
  GetSupportedNpadStyleSet: { id: 101, in: CALLER, out: { styleSet: u32 } },
  SetSupportedNpadIdType: { id: 102, in: { ...CALLER, npadIds: pointer(list(u32)) } },
  ActivateNpad: { id: 103, in: CALLER },
  DeactivateNpad: { id: 104, in: CALLER },
  AcquireNpadStyleSetUpdateEventHandle: { id: 106, in: NPAD, out: { event: copyHandle } },
  DisconnectNpad: { id: 107, in: NPAD },
  GetPlayerLedPattern: { id: 108, in: { npadId: u32 }, out: { pattern: u64Number } },
  ActivateNpadWithRevision: { id: 109, since: '5.0.0', in: { _revision: u32, ...CALLER } },
  SetNpadJoyHoldType: { id: 120, in: { ...CALLER, holdType: s64Number } },
  GetNpadJoyHoldType: { id: 121, in: CALLER, out: { holdType: s64Number } },
  SetNpadJoyAssignmentModeSingleByDefault: { id: 122, in: NPAD },
  SetNpadJoyAssignmentModeSingle: { id: 123, in: { ...NPAD, keptSide: s64Number } },
  SetNpadJoyAssignmentModeDual: { id: 124, in: NPAD },
  MergeSingleJoyAsDualJoy: { id: 125, in: NPAD_PAIR },
  StartLrAssignmentMode: missing(126),
  StopLrAssignmentMode: missing(127),
  SetNpadHandheldActivationMode: { id: 128, in: { ...CALLER, mode: s64Number }, partial: READ_BACK_ONLY },
  GetNpadHandheldActivationMode: { id: 129, in: CALLER, out: { mode: s64Number } },
  SwapNpadAssignment: { id: 130, in: NPAD_PAIR },
  IsUnintendedHomeButtonInputProtectionEnabled: { id: 131, in: NPAD, out: { isEnabled: bool } },
  EnableUnintendedHomeButtonInputProtection: { id: 132, in: { isEnabled: bool, ...NPAD } },
  SetNpadJoyAssignmentModeSingleWithDestination: {
    id: 133,
    since: '5.0.0',
    in: { ...NPAD, keptSide: s64Number },
    out: { isAssigned: bool, destination: u32 },
  },
  SetNpadAnalogStickUseCenterClamp: missing(134),
  SetNpadCaptureButtonAssignment: missing(135),
  ClearNpadCaptureButtonAssignment: missing(136),

  GetVibrationDeviceInfo: { id: 200, in: { handle: DeviceHandle }, out: { type: u32, position: u32 } },
  SendVibrationValue: { id: 201, in: { handle: DeviceHandle, value: VibrationValue, ...CALLER } },
  GetActualVibrationValue: { id: 202, in: DEVICE, out: { value: VibrationValue } },
  CreateActiveVibrationDeviceList: { id: 203, out: { devices: object(IActiveVibrationDeviceList) } },
  PermitVibration: { id: 204, in: { isPermitted: bool } },
  IsVibrationPermitted: { id: 205, out: { isPermitted: bool } },
  SendVibrationValues: {
    id: 206,
    in: { _appletResourceUserId: u64, handles: pointer(list(DeviceHandle)), values: pointer(list(VibrationValue)) },
  },
  SendVibrationGcErmCommand: { id: 207, since: '4.0.0', in: { ...DEVICE, command: u64Number } },
  GetActualVibrationGcErmCommand: { id: 208, since: '4.0.0', in: DEVICE, out: { command: u64Number } },
  BeginPermitVibrationSession: { id: 209, since: '4.0.0', in: { _appletResourceUserId: u64 } },
  EndPermitVibrationSession: { id: 210, since: '4.0.0' },
  IsVibrationDeviceMounted: { id: 211, since: '7.0.0', in: DEVICE, out: { isMounted: bool } },

  ActivateConsoleSixAxisSensor: missing(300),
  StartSevenSixAxisSensor: missing(304),
  StopSevenSixAxisSensor: missing(305),
  InitializeSevenSixAxisSensor: missing(306),
  FinalizeSevenSixAxisSensor: missing(307),
  SetSevenSixAxisSensorFusionStrength: missing(308),
  GetSevenSixAxisSensorFusionStrength: missing(309),
  ResetSevenSixAxisSensorTimestamp: missing(310),

  IsUsbFullKeyControllerEnabled: missing(400),
  EnableUsbFullKeyController: missing(401),
  IsUsbFullKeyControllerConnected: missing(402),
  GetNpadInterfaceType: { id: 405, since: '4.0.0', in: { npadId: u32 }, out: { type: u8 } },
  GetNpadOfHighestBatteryLevel: {
    id: 407,
    since: '10.0.0',
    in: { ...CALLER, npadIds: pointer(list(u32)) },
    out: { npadId: u32 },
  },

  GetPalmaConnectionHandle: missing(500),
  InitializePalma: missing(501),
  AcquirePalmaOperationCompleteEvent: missing(502),
  GetPalmaOperationInfo: missing(503),
  PlayPalmaActivity: missing(504),
  SetPalmaFrModeType: missing(505),
  ReadPalmaStep: missing(506),
  EnablePalmaStep: missing(507),
  ResetPalmaStep: missing(508),
  ReadPalmaApplicationSection: missing(509),
  WritePalmaApplicationSection: missing(510),
  ReadPalmaUniqueCode: missing(511),
  SetPalmaUniqueCodeInvalid: missing(512),
  WritePalmaActivityEntry: missing(513),
  WritePalmaRgbLedPatternEntry: missing(514),
  WritePalmaWaveEntry: missing(515),
  SetPalmaDataBaseIdentificationVersion: missing(516),
  GetPalmaDataBaseIdentificationVersion: missing(517),
  SuspendPalmaFeature: missing(518),
  GetPalmaOperationResult: missing(519),
  ReadPalmaPlayLog: missing(520),
  ResetPalmaPlayLog: missing(521),
  SetIsPalmaAllConnectable: missing(522),
  SetIsPalmaPairedConnectable: missing(523),
  PairPalma: missing(524),
  SetPalmaBoostMode: missing(525),
  CancelWritePalmaWaveEntry: missing(526),
  EnablePalmaBoostMode: missing(527),
  GetPalmaBluetoothAddress: missing(528),
  SetDisallowedPalmaConnection: missing(529),

  SetNpadCommunicationMode: { id: 1000, in: { ...CALLER, mode: s64Number }, partial: READ_BACK_ONLY },
  GetNpadCommunicationMode: { id: 1001, out: { mode: s64Number } },
  SetTouchScreenConfiguration: missing(1002),
  IsFirmwareUpdateNeededForNotification: {
    id: 1003,
    since: '9.0.0',
    in: { _kind: s32, ...CALLER },
    out: { isNeeded: bool },
  },
});
