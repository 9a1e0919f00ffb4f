// What am offers to the HOME menu, overlays and library applets. Atoll runs programs only as applications.
import { defineInterface, missing, type Interface, type Row } from '../../ipc/interface';
import { object } from '../../ipc/parameters';

/** A missing command that names the interface behind it, so that coverage counts those commands too. */
export function missingObject(id: number, table: Interface): Row & { missing: true } {
  return { ...missing(id), out: { service: object(table) } };
}

export const ILockAccessor = defineInterface('ILockAccessor', {
  TryLock: missing(1),
  Unlock: missing(2),
  GetEvent: missing(3),
});

export const IGpuErrorHandler = defineInterface('IGpuErrorHandler', {
  GetManualGpuErrorInfoSize: missing(100),
  GetManualGpuErrorInfo: missing(101),
  GetManualGpuErrorDetectionSystemEvent: missing(102),
  FinishManualGpuErrorHandling: missing(103),
});

export const IProcessWindingController = defineInterface('IProcessWindingController', {
  GetLaunchReason: missing(0),
  OpenCallingLibraryApplet: missing(11),
  PushContext: missing(21),
  PopContext: missing(22),
  WindAndDoReserved: missing(30),
  ReserveToStartAndWaitAndUnwindThis: missing(40),
  ReserveToStartAndWait: missing(41),
});

export const IHomeMenuFunctions = defineInterface('IHomeMenuFunctions', {
  RequestToGetForeground: missing(10),
  LockForeground: missing(11),
  UnlockForeground: missing(12),
  PopFromGeneralChannel: missing(20),
  GetPopFromGeneralChannelEvent: missing(21),
  GetHomeButtonWriterLockAccessor: missing(30),
  IsSleepEnabled: missing(40),
  PopRequestLaunchApplicationForDebug: missing(100),
  IsForceTerminateApplicationDisabledForDebug: missing(110),
  LaunchDevMenu: missing(200),
  SetLastApplicationExitReason: missing(1000),
});

export const IGlobalStateController = defineInterface('IGlobalStateController', {
  StartSleepSequence: missing(2),
  StartShutdownSequence: missing(3),
  StartRebootSequence: missing(4),
  IsAutoPowerDownRequested: missing(9),
  LoadAndApplyIdlePolicySettings: missing(10),
  NotifyCecSettingsChanged: missing(11),
  SetDefaultHomeButtonLongPressTime: missing(12),
  UpdateDefaultDisplayResolution: missing(13),
  ShouldSleepOnBoot: missing(14),
  GetHdcpAuthenticationFailedEvent: missing(15),
});

export const IApplicationAccessor = defineInterface('IApplicationAccessor', {
  GetAppletStateChangedEvent: missing(0),
  Start: missing(10),
  RequestExit: missing(20),
  Terminate: missing(25),
  GetResult: missing(30),
  RequestForApplicationToGetForeground: missing(101),
  TerminateAllLibraryApplets: missing(110),
  AreAnyLibraryAppletsLeft: missing(111),
  RequestExitLibraryAppletOrTerminate: missing(112),
  GetApplicationId: missing(120),
  PushLaunchParameter: missing(121),
  GetApplicationControlProperty: missing(122),
  GetApplicationLaunchProperty: missing(123),
  GetApplicationLaunchRequestInfo: missing(124),
  SetUsers: missing(130),
  CheckRightsEnvironmentAvailable: missing(131),
  GetNsRightsEnvironmentHandle: missing(132),
  GetDesirableUids: missing(140),
  ReportApplicationExitTimeout: missing(150),
  SetApplicationAttribute: missing(160),
  HasSaveDataAccessPermission: missing(170),
  PushToFriendInvitationStorageChannel: missing(180),
  PushToNotificationStorageChannel: missing(190),
  RequestApplicationSoftReset: missing(200),
  RestartApplicationTimer: missing(201),
});

export const IApplicationCreator = defineInterface('IApplicationCreator', {
  CreateApplication: missingObject(0, IApplicationAccessor),
  PopLaunchRequestedApplication: missing(1),
  CreateSystemApplication: missing(10),
  PopFloatingApplicationForDevelopment: missing(100),
});

export const ILibraryAppletSelfAccessor = defineInterface('ILibraryAppletSelfAccessor', {
  PopInData: missing(0),
  PushOutData: missing(1),
  PopInteractiveInData: missing(2),
  PushInteractiveOutData: missing(3),
  GetPopInDataEvent: missing(5),
  GetPopInteractiveInDataEvent: missing(6),
  ExitProcessAndReturn: missing(10),
  GetLibraryAppletInfo: missing(11),
  GetMainAppletIdentityInfo: missing(12),
  CanUseApplicationCore: missing(13),
  GetCallerAppletIdentityInfo: missing(14),
  GetMainAppletApplicationControlProperty: missing(15),
  GetMainAppletStorageId: missing(16),
  GetCallerAppletIdentityInfoStack: missing(17),
  GetNextReturnDestinationAppletIdentityInfo: missing(18),
  GetDesirableKeyboardLayout: missing(19),
  PopExtraStorage: missing(20),
  GetPopExtraStorageEvent: missing(25),
  UnpopInData: missing(30),
  UnpopExtraStorage: missing(31),
  GetIndirectLayerProducerHandle: missing(40),
  GetMainAppletApplicationDesiredLanguage: missing(60),
  GetCurrentApplicationId: missing(70),
  RequestExitToSelf: missing(80),
  CreateApplicationAndPushAndRequestToLaunch: missing(90),
  CreateGameMovieTrimmer: missing(100),
  ReserveResourceForMovieOperation: missing(101),
  UnreserveResourceForMovieOperation: missing(102),
  GetMainAppletAvailableUsers: missing(110),
  SetApplicationMemoryReservation: missing(140),
  ShouldSetGpuTimeSliceManually: missing(150),
});

export const IOverlayFunctions = defineInterface('IOverlayFunctions', {
  BeginToWatchShortHomeButtonMessage: missing(0),
  EndToWatchShortHomeButtonMessage: missing(1),
  GetApplicationIdForLogo: missing(2),
  SetGpuTimeSliceBoost: missing(3),
  SetAutoSleepTimeAndDimmingTimeEnabled: missing(4),
  TerminateApplicationAndSetReason: missing(5),
  SetScreenShotPermissionGlobally: missing(6),
  StartShutdownSequenceForOverlay: missing(10),
  StartRebootSequenceForOverlay: missing(11),
  SetHealthWarningShowingState: missing(30),
  IsHealthWarningRequired: missing(31),
  BeginToObserveHidInputForDevelop: missing(101),
});

export const IAppletCommonFunctions = defineInterface('IAppletCommonFunctions', {
  ReadThemeStorage: missing(10),
  WriteThemeStorage: missing(11),
  PushToAppletBoundChannel: missing(20),
  TryPopFromAppletBoundChannel: missing(21),
  GetDisplayLogicalResolution: missing(40),
  SetDisplayMagnification: missing(42),
  SetHomeButtonDoubleClickEnabled: missing(50),
  GetHomeButtonDoubleClickEnabled: missing(51),
  IsHomeButtonShortPressedBlocked: missing(52),
  IsVrModeCurtainRequired: missing(60),
  SetCpuBoostRequestPriority: missing(70),
});

export const ISystemAppletProxy = defineInterface('ISystemAppletProxy', {
  GetHomeMenuFunctions: missingObject(20, IHomeMenuFunctions),
  GetGlobalStateController: missingObject(21, IGlobalStateController),
  GetApplicationCreator: missingObject(22, IApplicationCreator),
  GetAppletCommonFunctions: missingObject(23, IAppletCommonFunctions),
});

export const ILibraryAppletProxy = defineInterface('ILibraryAppletProxy', {
  GetProcessWindingController: missingObject(10, IProcessWindingController),
  GetLibraryAppletSelfAccessor: missingObject(20, ILibraryAppletSelfAccessor),
  GetAppletCommonFunctions: missingObject(21, IAppletCommonFunctions),
});

export const IOverlayAppletProxy = defineInterface('IOverlayAppletProxy', {
  GetOverlayFunctions: missingObject(20, IOverlayFunctions),
  GetAppletCommonFunctions: missingObject(21, IAppletCommonFunctions),
});
