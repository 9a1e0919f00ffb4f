// The shop, downloads, updates and development tools. Atoll has none of them, and names their commands so that a
// program that asks is told, and does not wait for a port that never appears.
import { defineInterface, missing } from '../../ipc/interface';

export const IECommerceInterface = defineInterface('IECommerceInterface', {
  RequestLinkDevice: missing(0),
  RequestSyncRights: missing(3),
  RequestUnlinkDevice: missing(4),
});

export const IFactoryResetInterface = defineInterface('IFactoryResetInterface', {
  ResetToFactorySettings: missing(100),
  ResetToFactorySettingsWithoutUserSaveData: missing(101),
  ResetToFactorySettingsForRefurbishment: missing(102),
  ResetToFactorySettingsWithPlatformRegion: missing(103),
  ResetToFactorySettingsWithPlatformRegionAuthentication: missing(104),
});

export const IDownloadTaskInterface = defineInterface('IDownloadTaskInterface', {
  ClearTaskStatusList: missing(701),
  RequestDownloadTaskList: missing(702),
  RequestEnsureDownloadTask: missing(703),
  ListDownloadTaskStatus: missing(704),
  RequestDownloadTaskListData: missing(705),
  TryCommitCurrentApplicationDownloadTask: missing(706),
  EnableAutoCommit: missing(707),
  DisableAutoCommit: missing(708),
  TriggerDynamicCommitEvent: missing(709),
});

export const IVulnerabilityManagerInterface = defineInterface('IVulnerabilityManagerInterface', {
  NeedsUpdateVulnerability: missing(1200),
  GetSafeSystemVersion: missing(1202),
});

export const IDevelopInterface = defineInterface('IDevelopInterface', {
  LaunchProgram: missing(0),
  TerminateProcess: missing(1),
  TerminateProgram: missing(2),
  GetShellEvent: missing(4),
  GetShellEventInfo: missing(5),
  TerminateApplication: missing(6),
  PrepareLaunchProgramFromHost: missing(7),
  LaunchApplicationFromHost: missing(8),
  LaunchApplicationWithStorageIdForDevelop: missing(9),
  IsSystemMemoryResourceLimitBoosted: missing(10),
  GetRunningApplicationProcessIdForDevelop: missing(11),
  SetCurrentApplicationRightsEnvironmentCanBeActiveForDevelop: missing(12),
});

export const ISystemUpdateInterface = defineInterface('ISystemUpdateInterface', {
  GetBackgroundNetworkUpdateState: missing(0),
  OpenSystemUpdateControl: missing(1),
  NotifyExFatDriverRequired: missing(2),
  ClearExFatDriverStatusForDebug: missing(3),
  RequestBackgroundNetworkUpdate: missing(4),
  NotifyBackgroundNetworkUpdate: missing(5),
  NotifyExFatDriverDownloadedForDebug: missing(6),
  GetSystemUpdateNotificationEventForContentDelivery: missing(9),
  NotifySystemUpdateForContentDelivery: missing(10),
  PrepareShutdown: missing(11),
  DestroySystemUpdateTask: missing(16),
  RequestSendSystemUpdate: missing(17),
  GetSendSystemUpdateProgress: missing(18),
});
