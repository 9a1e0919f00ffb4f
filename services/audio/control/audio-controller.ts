import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AudioResult } from '#horizon/results/audio';
import { OutputMode, type IAudioController } from '#horizon/sysmodules/audio/control';
import type { Hardware } from '../hardware';
import { STEREO } from '../samples';
import { MAX_TARGET_VOLUME, type OutputDevice, type TargetSettings } from './output-device';
import { checkVolume } from './program-controls';

type In = Inputs<typeof IAudioController>;
type Out = Outputs<typeof IAudioController>;

function checkMode(mode: number): number {
  if (mode < OutputMode.Mono || mode > OutputMode.Auto) throw AudioResult.OperationFailed;
  return mode;
}

/** audctl */
export class AudioController implements Handler<typeof IAudioController> {
  // The commands for play reports got new ids in 14.0.0.
  readonly acquireAudioVolumeUpdateEventForPlayReport = this.bindAudioVolumeUpdateEventForPlayReport;
  readonly acquireAudioOutputDeviceUpdateEventForPlayReport = this.acquireTargetNotification;
  readonly bindAudioOutputTargetUpdateEventForPlayReport = this.acquireTargetNotification;
  readonly getAudioOutputTargetForPlayReport = this.getActiveOutputTarget;
  readonly getAudioOutputTargetForPlayReportOld = this.getActiveOutputTarget;
  readonly getDefaultAudioOutputTargetForPlayReport = this.getDefaultTarget;
  readonly getAudioOutputChannelCountForPlayReportOld = this.getAudioOutputChannelCountForPlayReport;
  readonly bindAudioOutputChannelCountUpdateEventForPlayReportOld =
    this.bindAudioOutputChannelCountUpdateEventForPlayReport;

  private readonly device: OutputDevice;
  private readonly headphones = { forceMutePolicy: 0, levelMode: 0, mutesSpeaker: false, isRestricted: false };

  constructor(private readonly hardware: Hardware) {
    this.device = hardware.device;
  }

  getTargetVolume({ target }: In['GetTargetVolume']): Out['GetTargetVolume'] {
    return { volume: this.device.settingsOf(target).volume };
  }

  async setTargetVolume({ target, volume }: In['SetTargetVolume']): Promise<void> {
    await this.change(target, { volume: Math.max(0, Math.min(MAX_TARGET_VOLUME, volume)) });
    this.device.volumeChanged.signal();
  }

  getTargetVolumeMin(): Out['GetTargetVolumeMin'] {
    return { volume: 0 };
  }

  getTargetVolumeMax(): Out['GetTargetVolumeMax'] {
    return { volume: MAX_TARGET_VOLUME };
  }

  isTargetMute({ target }: In['IsTargetMute']): Out['IsTargetMute'] {
    return { isMuted: this.device.settingsOf(target).isMuted };
  }

  async setTargetMute({ target, isMuted }: In['SetTargetMute']): Promise<void> {
    await this.change(target, { isMuted });
    this.device.volumeChanged.signal();
  }

  isTargetConnected({ target }: In['IsTargetConnected']): Out['IsTargetConnected'] {
    return { isConnected: this.device.isConnected(target) };
  }

  setDefaultTarget({ target }: In['SetDefaultTarget']): Promise<void> {
    return this.hardware.mixer.run(() => this.device.setDefaultTarget(target));
  }

  getDefaultTarget(): Out['GetDefaultTarget'] {
    return { target: this.device.defaultTarget };
  }

  setOutputTarget({ target }: In['SetOutputTarget']): Promise<void> {
    return this.hardware.mixer.run(() => this.device.forceTarget(target));
  }

  getActiveOutputTarget(): Out['GetActiveOutputTarget'] {
    return { target: this.device.activeTarget };
  }

  getAudioOutputMode({ target }: In['GetAudioOutputMode']): Out['GetAudioOutputMode'] {
    return { mode: this.device.settingsOf(target).mode };
  }

  setAudioOutputMode({ target, mode }: In['SetAudioOutputMode']): Promise<void> {
    return this.change(target, { mode: checkMode(mode) });
  }

  getOutputModeSetting({ target }: In['GetOutputModeSetting']): Out['GetOutputModeSetting'] {
    return { mode: this.device.settingsOf(target).modeSetting };
  }

  setOutputModeSetting({ target, mode }: In['SetOutputModeSetting']): Promise<void> {
    const applied = checkMode(mode) === OutputMode.Auto ? OutputMode.Stereo : mode;
    return this.change(target, { modeSetting: mode, mode: applied });
  }

  setForceMonauralOutputModeEnabled({ isEnabled }: In['SetForceMonauralOutputModeEnabled']): Promise<void> {
    return this.hardware.mixer.run(() => void (this.device.isForcedMono = isEnabled));
  }

  isForceMonauralOutputModeEnabled(): Out['IsForceMonauralOutputModeEnabled'] {
    return { isEnabled: this.device.isForcedMono };
  }

  setSystemOutputMasterVolume({ volume }: In['SetSystemOutputMasterVolume']): Promise<void> {
    return this.hardware.mixer.run(() => void (this.device.masterVolume = checkVolume(volume)));
  }

  getSystemOutputMasterVolume(): Out['GetSystemOutputMasterVolume'] {
    return { volume: this.device.masterVolume };
  }

  setInputTargetForceEnabled({ isEnabled }: In['SetInputTargetForceEnabled']): void {
    this.hardware.microphone.isForced = isEnabled;
  }

  setForceMutePolicy({ policy }: In['SetForceMutePolicy']): void {
    this.headphones.forceMutePolicy = policy;
  }

  getForceMutePolicy(): Out['GetForceMutePolicy'] {
    return { policy: this.headphones.forceMutePolicy };
  }

  setHeadphoneOutputLevelMode({ mode }: In['SetHeadphoneOutputLevelMode']): void {
    this.headphones.levelMode = mode;
  }

  getHeadphoneOutputLevelMode(): Out['GetHeadphoneOutputLevelMode'] {
    return { mode: this.headphones.levelMode };
  }

  setSpeakerAutoMuteEnabled({ isEnabled }: In['SetSpeakerAutoMuteEnabled']): void {
    this.headphones.mutesSpeaker = isEnabled;
  }

  isSpeakerAutoMuteEnabled(): Out['IsSpeakerAutoMuteEnabled'] {
    return { isEnabled: this.headphones.mutesSpeaker };
  }

  updateHeadphoneSettings({ isRestricted }: In['UpdateHeadphoneSettings']): void {
    this.headphones.isRestricted = isRestricted;
  }

  /** The warning is for loud headphones, so none is ever pending. */
  notifyHeadphoneVolumeWarningDisplayedEvent(): void {}

  acquireTargetNotification(): Out['AcquireTargetNotification'] {
    return { event: this.device.targetChanged };
  }

  bindAudioVolumeUpdateEventForPlayReport(): Out['BindAudioVolumeUpdateEventForPlayReport'] {
    return { event: this.device.volumeChanged };
  }

  getAudioOutputChannelCountForPlayReport(): Out['GetAudioOutputChannelCountForPlayReport'] {
    return { count: STEREO };
  }

  bindAudioOutputChannelCountUpdateEventForPlayReport(): Out['BindAudioOutputChannelCountUpdateEventForPlayReport'] {
    return { event: this.device.plugged };
  }

  private change(target: number, settings: Partial<TargetSettings>): Promise<void> {
    return this.hardware.mixer.run(() => void Object.assign(this.device.settingsOf(target), settings));
  }
}
