import { bool, s32, u32, u64, u8 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle } from '../../ipc/parameters';
import { FIXED_CLOCKS } from '../apm/sysmodule';
import { IGpuErrorHandler, ILockAccessor, missingObject } from './system-applets';

export const AppletMessage = {
  ExitRequested: 4,
  FocusStateChanged: 15,
  Resumed: 16,
  OperationModeChanged: 30,
  PerformanceModeChanged: 31,
} as const;

export const FocusState = { InFocus: 1, OutOfFocus: 2, Background: 3 } as const;

export const OperationMode = { Handheld: 0, Console: 1 } as const;

export const ICommonStateGetter = defineInterface('ICommonStateGetter', {
  GetEventHandle: { id: 0, out: { event: copyHandle } },
  ReceiveMessage: { id: 1, out: { message: u32 } },
  GetOperationMode: { id: 5, out: { mode: u8 } },
  GetPerformanceMode: { id: 6, out: { mode: s32 } },
  GetCradleStatus: missing(7),
  GetBootMode: { id: 8, out: { mode: u8 } },
  GetCurrentFocusState: { id: 9, out: { state: u8 } },
  RequestToAcquireSleepLock: { id: 10 },
  ReleaseSleepLock: { id: 11 },
  ReleaseSleepLockTransiently: { id: 12 },
  GetAcquiredSleepLockEvent: { id: 13, out: { event: copyHandle } },
  GetWakeupCount: { id: 14, since: '11.0.0', out: { count: u64 } },
  PushToGeneralChannel: missing(20),
  GetHomeButtonReaderLockAccessor: missingObject(30, ILockAccessor),
  GetReaderLockAccessorEx: missing(31),
  GetWriterLockAccessorEx: missing(32),
  GetCradleFwVersion: missing(40),
  IsVrModeEnabled: { id: 50, since: '3.0.0', out: { isEnabled: bool } },
  SetVrModeEnabled: missing(51),
  SetLcdBacklighOffEnabled: missing(52),
  BeginVrModeEx: missing(53),
  EndVrModeEx: missing(54),
  IsInControllerFirmwareUpdateSection: missing(55),
  SetVrPositionForDebug: missing(59),
  GetDefaultDisplayResolution: { id: 60, since: '3.0.0', out: { width: s32, height: s32 } },
  GetDefaultDisplayResolutionChangeEvent: { id: 61, since: '3.0.0', out: { event: copyHandle } },
  GetHdcpAuthenticationState: missing(62),
  GetHdcpAuthenticationStateChangeEvent: missing(63),
  SetTvPowerStateMatchingMode: missing(64),
  GetApplicationIdByContentActionName: missing(65),
  SetCpuBoostMode: { id: 66, since: '7.0.0', in: { mode: u32 }, partial: FIXED_CLOCKS },
  CancelCpuBoostMode: { id: 67, since: '10.0.0' },
  GetBuiltInDisplayType: missing(68),
  PerformSystemButtonPressingIfInFocus: missing(80),
  SetPerformanceConfigurationChangedNotification: missing(90),
  GetCurrentPerformanceConfiguration: { id: 91, since: '7.0.0', out: { configuration: u32 } },
  OpenMyGpuErrorHandler: missingObject(110, IGpuErrorHandler),
  GetOperationModeSystemInfo: missing(200),
  GetSettingsPlatformRegion: { id: 300, since: '9.0.0', out: { region: u8 } },
  ActivateMigrationService: missing(400),
  DeactivateMigrationService: missing(401),
  DisableSleepTillShutdown: missing(500),
  SuppressDisablingSleepTemporarily: missing(501),
  SetRequestExitToLibraryAppletAtExecuteNextProgramEnabled: missing(900),
});
