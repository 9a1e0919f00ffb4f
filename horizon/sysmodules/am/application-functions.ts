import { bool, byteArray, s32, s64, string, u32 } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { object } from '../../ipc/parameters';
import { Uid } from '../account/users';
import { LanguageCodeField } from '../settings/languages';
import { NEVER_SLEEPS } from './self-controller';
import { IStorage } from './storage';

export const LaunchParameterKind = { UserChannel: 1, PreselectedUser: 2 } as const;

export const PreselectedUser = struct({ magic: u32, isSelected: bool, uid: Uid }, { size: 0x88 });
export const PRESELECTED_USER_MAGIC = 0xc79497ca;

const HOME_NOT_BLOCKED = "An input script's `focus home` is not blocked";

export const IApplicationFunctions = defineInterface('IApplicationFunctions', {
  PopLaunchParameter: { id: 1, in: { kind: u32 }, out: { storage: object(IStorage) } },
  CreateApplicationAndPushAndRequestToStart: missing(10),
  CreateApplicationAndPushAndRequestToStartForQuest: missing(11),
  CreateApplicationAndRequestToStart: missing(12),
  CreateApplicationAndRequestToStartForQuest: missing(13),
  CreateApplicationWithAttributeAndPushAndRequestToStartForQuest: missing(14),
  CreateApplicationWithAttributeAndRequestToStartForQuest: missing(15),
  EnsureSaveData: missing(20),
  GetDesiredLanguage: {
    id: 21,
    out: { language: LanguageCodeField },
    partial: "It is the console's language, whichever ones the program lists",
  },
  SetTerminateResult: { id: 22, in: { result: u32 } },
  GetDisplayVersion: { id: 23, out: { version: string(0x10) } },
  BeginBlockingHomeButtonShortAndLongPressed: { id: 30, in: { _timeoutNs: s64 }, partial: HOME_NOT_BLOCKED },
  EndBlockingHomeButtonShortAndLongPressed: { id: 31, partial: HOME_NOT_BLOCKED },
  BeginBlockingHomeButton: { id: 32, in: { _timeoutNs: s64 }, partial: HOME_NOT_BLOCKED },
  EndBlockingHomeButton: { id: 33, partial: HOME_NOT_BLOCKED },
  NotifyRunning: { id: 40, out: { isRunning: bool } },
  GetPseudoDeviceId: { id: 50, since: '2.0.0', out: { id: byteArray(0x10) } },
  SetMediaPlaybackStateForApplication: { id: 60, since: '2.0.0', in: { _isPlaying: bool }, partial: NEVER_SLEEPS },
  IsGamePlayRecordingSupported: { id: 65, since: '3.0.0', out: { isSupported: bool } },
  InitializeGamePlayRecording: missing(66),
  SetGamePlayRecordingState: missing(67),
  RequestFlushGamePlayingMovieForDebug: missing(68),
  RequestToShutdown: missing(70),
  RequestToReboot: missing(71),
  RequestToSleep: missing(72),
  ExitAndRequestToShowThanksMessage: missing(80),
  InitializeApplicationCopyrightFrameBuffer: missing(100),
  SetApplicationCopyrightImage: missing(101),
  SetApplicationCopyrightVisibility: missing(102),
  QueryApplicationPlayStatistics: missing(110),
  QueryApplicationPlayStatisticsByUid: missing(111),
  ExecuteProgram: missing(120),
  ClearUserChannel: missing(121),
  UnpopToUserChannel: missing(122),
  GetPreviousProgramIndex: { id: 123, since: '5.0.0', out: { index: s32 } },
  SetDelayTimeToAbortOnGpuError: missing(131),
  GetFriendInvitationStorageChannelEvent: missing(140),
  TryPopFromFriendInvitationStorageChannel: missing(141),
  GetNotificationStorageChannelEvent: missing(150),
  TryPopFromNotificationStorageChannel: missing(151),
  GetHealthWarningDisappearedSystemEvent: missing(160),
  SetHdcpAuthenticationActivated: missing(170),
  GetLastApplicationExitReason: missing(200),
  CreateMovieMaker: missing(1000),
  PrepareForJit: missing(1001),
});
