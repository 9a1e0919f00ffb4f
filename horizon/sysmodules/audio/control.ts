// The ports through which the system controls sound: for the whole console, and for one program.
import { bool, f32, s32, u32, u64Number } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle } from '../../ipc/parameters';

export const AudioTarget = { None: 0, Speaker: 1, Headphone: 2, Tv: 3, UsbOutputDevice: 4, Bluetooth: 5 } as const;
export const OutputMode = { Mono: 1, Stereo: 2, Surround: 3, Auto: 4 } as const;

const target = { target: u32 };
const mode = { mode: u32 };
const isEnabled = { isEnabled: bool };
const event = { event: copyHandle };
const NO_SURROUND = 'surround is kept as a setting, and plays as stereo';
const OWN_CURVE = "the gain of each step is Atoll's own";
const NO_HEADPHONES = 'the setting is kept, but headphones are never plugged in';

export const IAudioController = defineInterface('IAudioController', {
  GetTargetVolume: { id: 0, in: target, out: { volume: s32 } },
  SetTargetVolume: { id: 1, in: { ...target, volume: s32 }, partial: OWN_CURVE },
  GetTargetVolumeMin: { id: 2, out: { volume: s32 } },
  GetTargetVolumeMax: { id: 3, out: { volume: s32 } },
  IsTargetMute: { id: 4, in: target, out: { isMuted: bool } },
  SetTargetMute: { id: 5, in: { isMuted: bool, ...target } },
  IsTargetConnected: { id: 6, until: '18.0.0', in: target, out: { isConnected: bool } },
  SetDefaultTarget: {
    id: 7,
    in: { ...target, _fadeInNs: u64Number, _fadeOutNs: u64Number },
    partial: 'the target changes at once, without a fade',
  },
  GetDefaultTarget: { id: 8, out: target },
  GetAudioOutputMode: { id: 9, in: target, out: mode },
  SetAudioOutputMode: { id: 10, in: { ...target, ...mode }, partial: NO_SURROUND },
  SetForceMutePolicy: { id: 11, until: '14.0.0', in: { policy: u32 }, partial: NO_HEADPHONES },
  GetForceMutePolicy: { id: 12, until: '14.0.0', out: { policy: u32 } },
  GetOutputModeSetting: { id: 13, in: target, out: mode },
  SetOutputModeSetting: { id: 14, in: { ...target, ...mode }, partial: NO_SURROUND },
  SetOutputTarget: { id: 15, in: target },
  SetInputTargetForceEnabled: { id: 16, in: isEnabled },
  SetHeadphoneOutputLevelMode: { id: 17, since: '3.0.0', in: mode, partial: NO_HEADPHONES },
  GetHeadphoneOutputLevelMode: { id: 18, since: '3.0.0', out: mode },
  AcquireAudioVolumeUpdateEventForPlayReport: { id: 19, since: '3.0.0', until: '14.0.0', out: event },
  SetForceMonauralOutputModeEnabled: { id: 19, since: '17.0.0', in: isEnabled },
  AcquireAudioOutputDeviceUpdateEventForPlayReport: { id: 20, since: '3.0.0', until: '14.0.0', out: event },
  IsForceMonauralOutputModeEnabled: { id: 20, since: '17.0.0', out: isEnabled },
  GetAudioOutputTargetForPlayReportOld: { id: 21, since: '3.0.0', until: '14.0.0', out: target },
  NotifyHeadphoneVolumeWarningDisplayedEvent: { id: 22, since: '3.0.0', partial: 'there is no warning to dismiss' },
  SetSystemOutputMasterVolume: { id: 23, since: '4.0.0', in: { volume: f32 } },
  GetSystemOutputMasterVolume: { id: 24, since: '4.0.0', out: { volume: f32 } },
  GetAudioVolumeDataForPlayReportOld: missing(25),
  UpdateHeadphoneSettings: {
    id: 26,
    since: '4.0.0',
    until: '15.0.0',
    in: { isRestricted: bool },
    partial: NO_HEADPHONES,
  },
  SetVolumeMappingTableForDev: missing(27),
  GetAudioOutputChannelCountForPlayReportOld: { id: 28, since: '10.0.0', until: '14.0.0', out: { count: u32 } },
  BindAudioOutputChannelCountUpdateEventForPlayReportOld: { id: 29, since: '10.0.0', until: '14.0.0', out: event },
  SetSpeakerAutoMuteEnabled: { id: 30, since: '13.0.0', in: isEnabled, partial: NO_HEADPHONES },
  IsSpeakerAutoMuteEnabled: { id: 31, since: '13.0.0', out: isEnabled },
  GetActiveOutputTarget: { id: 32, since: '13.0.0', out: target },
  GetTargetDeviceInfo: missing(33),
  AcquireTargetNotification: { id: 34, since: '13.0.0', out: event },
  SetHearingProtectionSafeguardTimerRemainingTimeForDebug: missing(35),
  GetHearingProtectionSafeguardTimerRemainingTimeForDebug: missing(36),
  SetHearingProtectionSafeguardEnabled: missing(37),
  IsHearingProtectionSafeguardEnabled: missing(38),
  IsHearingProtectionSafeguardMonitoringOutputForDebug: missing(39),
  GetSystemInformationForDebug: missing(40),
  SetVolumeButtonLongPressTime: missing(41),
  SetNativeVolumeForDebug: missing(42),
  Unknown5000: missing(5000),
  NotifyAudioOutputTargetForPlayReport: missing(10000),
  NotifyAudioOutputChannelCountForPlayReport: missing(10001),
  NotifyUnsupportedUsbOutputDeviceAttachedForPlayReport: missing(10002),
  GetAudioVolumeDataForPlayReport: missing(10100),
  BindAudioVolumeUpdateEventForPlayReport: { id: 10101, since: '14.0.0', out: event },
  BindAudioOutputTargetUpdateEventForPlayReport: { id: 10102, since: '14.0.0', out: event },
  GetAudioOutputTargetForPlayReport: { id: 10103, since: '14.0.0', out: target },
  GetAudioOutputChannelCountForPlayReport: { id: 10104, since: '14.0.0', out: { count: u32 } },
  BindAudioOutputChannelCountUpdateEventForPlayReport: { id: 10105, since: '14.0.0', out: event },
  GetDefaultAudioOutputTargetForPlayReport: { id: 10106, since: '14.0.0', out: target },
  SetAnalogInputBoostGainForPrototyping: missing(50000),
  OverrideDefaultTargetForDebug: missing(50001),
  SetForceOverrideExternalDeviceNameForDebug: missing(50003),
  ClearForceOverrideExternalDeviceNameForDebug: missing(50004),
});

export const ICodecController = defineInterface('ICodecController', {
  Initialize: { id: 0 },
  Finalize: { id: 1 },
  Sleep: { id: 2 },
  Wake: { id: 3 },
  SetVolume: { id: 4, in: { volume: u32 }, partial: OWN_CURVE },
  GetVolumeMax: { id: 5, out: { volume: u32 } },
  GetVolumeMin: { id: 6, out: { volume: u32 } },
  SetActiveTarget: { id: 7, in: target },
  GetActiveTarget: { id: 8, out: target },
  BindHeadphoneMicJackInterrupt: { id: 9, out: event },
  IsHeadphoneMicJackInserted: { id: 10, out: { isInserted: bool } },
  ClearHeadphoneMicJackInterrupt: { id: 11 },
  IsRequested: { id: 12, out: { isRequested: bool } },
});

const program = { appletResourceUserId: u64Number };
const fade = { ...program, fadeNs: u64Number };
const getVolume = { in: program, out: { volume: f32 } };
const setVolume = { in: { volume: f32, ...fade } };

const debuggerRows = { RequestSuspend: { id: 0, in: fade }, RequestResume: { id: 1, in: fade } } as const;

const suspensionRows = {
  RequestSuspendWithEvent: { id: 0, until: '4.0.0', in: fade, out: event },
  RequestResumeWithEvent: { id: 1, until: '4.0.0', in: fade, out: event },
  RequestSuspend: { id: 0, since: '4.0.0', in: fade },
  RequestResume: { id: 1, since: '4.0.0', in: fade },
} as const;

const volumeRows = {
  ...suspensionRows,
  GetProcessMasterVolume: { id: 2, ...getVolume },
  SetProcessMasterVolume: { id: 3, ...setVolume },
} as const;

export const IManagerForDebugger = defineInterface('IManagerForDebugger', debuggerRows);
export const IFinalOutputRecorderManagerForApplet = defineInterface(
  'IFinalOutputRecorderManagerForApplet',
  suspensionRows,
);
export const IAudioInManagerForApplet = defineInterface('IAudioInManagerForApplet', volumeRows);

export const IAudioOutManagerForApplet = defineInterface('IAudioOutManagerForApplet', {
  ...volumeRows,
  GetProcessRecordVolume: { id: 4, since: '4.0.0', ...getVolume },
  SetProcessRecordVolume: { id: 5, since: '4.0.0', ...setVolume },
});

export const IAudioRendererManagerForApplet = defineInterface('IAudioRendererManagerForApplet', {
  ...volumeRows,
  RegisterAppletResourceUserId: { id: 4, in: program },
  UnregisterAppletResourceUserId: { id: 5, in: program },
  GetProcessRecordVolume: { id: 6, since: '4.0.0', ...getVolume },
  SetProcessRecordVolume: { id: 7, since: '4.0.0', ...setVolume },
});

export const IAudioSystemManagerForApplet = defineInterface('IAudioSystemManagerForApplet', {
  RegisterAppletResourceUserId: { id: 0, in: program },
  UnregisterAppletResourceUserId: { id: 1, in: program },
  RequestSuspend: { id: 2, in: fade },
  RequestResume: { id: 3, in: fade },
  GetProcessMasterVolume: { id: 4, ...getVolume },
  SetProcessMasterVolume: { id: 5, ...setVolume },
  GetInputProcessMasterVolume: { id: 6, ...getVolume },
  SetInputProcessMasterVolume: { id: 7, ...setVolume },
  GetProcessRecordVolume: { id: 8, ...getVolume },
  SetProcessRecordVolume: { id: 9, ...setVolume },
  GetAppletStateSummaries: missing(10),
});

// Nothing but the names of these commands is known.
export const IAudioSnoopManager = defineInterface('IAudioSnoopManager', {
  GetDspStatistics: missing(0),
  DisableDspUsageMeasurement: missing(1),
  GetDspUsage: missing(6),
});

export const IAudioDebugManager = defineInterface('IAudioDebugManager', {
  ProfilerStart: missing(0),
  ProfilerStop: missing(1),
  CpuProfilerStart: missing(2),
  CpuProfilerStop: missing(3),
});
