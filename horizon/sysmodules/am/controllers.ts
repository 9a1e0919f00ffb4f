// The proxy's smaller interfaces, which libnx opens at start-up whether or not the program uses them.
import { f32, u64Number } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';

export const IWindowController = defineInterface('IWindowController', {
  GetAppletResourceUserId: { id: 1, out: { appletResourceUserId: u64Number } },
  GetAppletResourceUserIdOfCallerApplet: missing(2),
  AcquireForegroundRights: { id: 10 },
  SetAppletWindowVisibility: missing(20),
  SetAppletGpuTimeSlice: missing(21),
});

export const IAudioController = defineInterface('IAudioController', {
  SetExpectedMasterVolume: {
    id: 0,
    in: { mainApplet: f32, libraryApplet: f32 },
    partial: 'It can be read back, and does not change the sound',
  },
  GetMainAppletExpectedMasterVolume: { id: 1, out: { volume: f32 } },
  GetLibraryAppletExpectedMasterVolume: { id: 2, out: { volume: f32 } },
  ChangeMainAppletMasterVolume: missing(3),
  SetTransparentVolumeRate: missing(4),
});

export const IDisplayController = defineInterface('IDisplayController', {
  UpdateLastForegroundCaptureImage: missing(1),
  UpdateCallerAppletCaptureImage: missing(4),
  GetLastForegroundCaptureImageEx: missing(5),
  GetLastApplicationCaptureImageEx: missing(6),
  GetCallerAppletCaptureImageEx: missing(7),
  TakeScreenShotOfOwnLayer: missing(8),
  CopyBetweenCaptureBuffers: missing(9),
  ClearCaptureBuffer: missing(20),
  ClearAppletTransitionBuffer: missing(21),
  AcquireLastApplicationCaptureSharedBuffer: missing(22),
  ReleaseLastApplicationCaptureSharedBuffer: missing(23),
  AcquireLastForegroundCaptureSharedBuffer: missing(24),
  ReleaseLastForegroundCaptureSharedBuffer: missing(25),
  AcquireCallerAppletCaptureSharedBuffer: missing(26),
  ReleaseCallerAppletCaptureSharedBuffer: missing(27),
  TakeScreenShotOfOwnLayerEx: missing(28),
});

export const IDebugFunctions = defineInterface('IDebugFunctions', {
  OpenMainApplication: missing(1),
  PerformSystemButtonPressing: missing(10),
  InvalidateTransitionLayer: missing(20),
  RequestLaunchApplicationWithUserAndArgumentForDebug: missing(30),
  GetAppletResourceUsageInfo: missing(40),
  PushToAppletBoundChannelForDebug: missing(110),
  TryPopFromAppletBoundChannelForDebug: missing(111),
  AlarmSettingNotificationEnableAppEventReserve: missing(120),
  AlarmSettingNotificationDisableAppEventReserve: missing(121),
  AlarmSettingNotificationPushAppEventNotify: missing(122),
  FriendInvitationSetApplicationParameter: missing(130),
  FriendInvitationClearApplicationParameter: missing(131),
  FriendInvitationPushApplicationParameter: missing(132),
  CreateGeneralStorageForDebug: missing(410),
  ReadGeneralStorageForDebug: missing(411),
  WriteGeneralStorageForDebug: missing(412),
});
