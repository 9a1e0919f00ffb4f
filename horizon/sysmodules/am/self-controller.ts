import { bool, f32, u32, u64, u64Number } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle } from '../../ipc/parameters';

export const NEVER_SLEEPS = 'The console never dims or sleeps';
const NEVER_SUSPENDS = 'The program gets its messages, but is never suspended';
const COUNTED_ONLY = 'Sections are counted, but to end within one is no fatal error';
const NO_CAPTURE = 'The console has no capture button';

const FLAG = { isEnabled: bool };

export const ISelfController = defineInterface('ISelfController', {
  Exit: { id: 0 },
  LockExit: { id: 1 },
  UnlockExit: { id: 2 },
  EnterFatalSection: { id: 3, since: '2.0.0', partial: COUNTED_ONLY },
  LeaveFatalSection: { id: 4, since: '2.0.0', partial: COUNTED_ONLY },
  GetLibraryAppletLaunchableEvent: { id: 9, out: { event: copyHandle } },
  SetScreenShotPermission: { id: 10, in: { _permission: u32 }, partial: NO_CAPTURE },
  SetOperationModeChangedNotification: { id: 11, in: FLAG },
  SetPerformanceModeChangedNotification: { id: 12, in: FLAG },
  SetFocusHandlingMode: {
    id: 13,
    in: { notifies: bool, _tellsBackground: bool, suspendsInBackground: bool },
    partial: NEVER_SUSPENDS,
  },
  SetRestartMessageEnabled: { id: 14, in: FLAG },
  SetScreenShotAppletIdentityInfo: missing(15),
  SetOutOfFocusSuspendingEnabled: { id: 16, since: '2.0.0', in: FLAG, partial: NEVER_SUSPENDS },
  SetControllerFirmwareUpdateSection: missing(17),
  SetRequiresCaptureButtonShortPressedMessage: missing(18),
  SetAlbumImageOrientation: missing(19),
  SetDesirableKeyboardLayout: missing(20),
  CreateManagedDisplayLayer: { id: 40, out: { layerId: u64Number } },
  IsSystemBufferSharingEnabled: missing(41),
  GetSystemSharedLayerHandle: missing(42),
  GetSystemSharedBufferHandle: missing(43),
  CreateManagedDisplaySeparableLayer: missing(44),
  SetManagedDisplayLayerSeparationMode: missing(45),
  SetHandlesRequestToDisplay: missing(50),
  ApproveToDisplay: missing(51),
  OverrideAutoSleepTimeAndDimmingTime: missing(60),
  SetMediaPlaybackState: { id: 61, in: { _isPlaying: bool }, partial: NEVER_SLEEPS },
  SetIdleTimeDetectionExtension: { id: 62, in: { extension: u32 }, partial: NEVER_SLEEPS },
  GetIdleTimeDetectionExtension: { id: 63, out: { extension: u32 } },
  SetInputDetectionSourceSet: missing(64),
  ReportUserIsActive: { id: 65, since: '2.0.0', partial: NEVER_SLEEPS },
  GetCurrentIlluminance: { id: 66, since: '3.0.0', out: { lux: f32 }, partial: 'The light never changes' },
  IsIlluminanceAvailable: { id: 67, since: '3.0.0', out: { isAvailable: bool } },
  SetAutoSleepDisabled: { id: 68, since: '5.0.0', in: { isDisabled: bool }, partial: NEVER_SLEEPS },
  IsAutoSleepDisabled: { id: 69, since: '5.0.0', out: { isDisabled: bool } },
  GetCurrentIlluminanceEx: {
    id: 71,
    since: '5.0.0',
    out: { isOverLimit: bool, lux: f32 },
    partial: 'The light never changes',
  },
  SetInputDetectionPolicy: missing(72),
  SetWirelessPriorityMode: missing(80),
  GetAccumulatedSuspendedTickValue: { id: 90, since: '6.0.0', out: { ticks: u64 } },
  GetAccumulatedSuspendedTickChangedEvent: { id: 91, since: '6.0.0', out: { event: copyHandle } },
  SetAlbumImageTakenNotificationEnabled: missing(100),
  SetApplicationAlbumUserData: missing(110),
  SaveCurrentScreenshot: missing(120),
});
