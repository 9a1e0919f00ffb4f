import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AudioResult } from '#horizon/results/audio';
import { AudioTarget } from '#horizon/sysmodules/audio/control';
import type { IAudioDevice } from '#horizon/sysmodules/audio/renderer';
import { Revision } from '#horizon/sysmodules/audio/update';
import type { Event } from '#runtime/handles';
import type { Hardware } from '../hardware';
import { STEREO } from '../samples';
import type { TargetSettings } from './output-device';
import { checkVolume } from './program-controls';

type In = Inputs<typeof IAudioDevice>;
type Out = Outputs<typeof IAudioDevice>;

const JACK = 'AudioStereoJackOutput';
const SPEAKER = 'AudioBuiltInSpeakerOutput';
const TV = 'AudioTvOutput';
const USB = 'AudioUsbDeviceOutput';
/** From 13.0.0 on, one name stands for everything that is plugged in. */
const EXTERNAL = 'AudioExternalOutput';

const TARGET_OF_NAME = new Map<string, number>([
  [JACK, AudioTarget.Headphone],
  [SPEAKER, AudioTarget.Speaker],
  [TV, AudioTarget.Tv],
  [USB, AudioTarget.UsbOutputDevice],
  [EXTERNAL, AudioTarget.Headphone],
]);

function listed(all: string[], capacity: number): Out['ListAudioDeviceName'] {
  const names = all.slice(0, capacity);
  return { count: names.length, names };
}

/** A program's view of the output devices. */
export class AudioDevice implements Handler<typeof IAudioDevice> {
  readonly listAudioDeviceNameAuto = this.listAudioDeviceName;
  readonly setAudioDeviceOutputVolumeAuto = this.setAudioDeviceOutputVolume;
  readonly getAudioDeviceOutputVolumeAuto = this.getAudioDeviceOutputVolume;
  readonly getActiveAudioDeviceNameAuto = this.getActiveAudioDeviceName;
  readonly queryAudioDeviceOutputEvent = this.queryAudioDeviceSystemEvent;

  private readonly names: string[];
  private readonly targetChanged: Event;
  private isAutoTuned = false;

  constructor(
    private readonly hardware: Hardware,
    revision: number,
  ) {
    this.names = [JACK, SPEAKER, TV, ...(revision >= Revision.UsbOutput ? [USB] : [])];
    this.targetChanged = hardware.system.createEvent();
    hardware.device.targetWatchers.add(this.targetChanged);
  }

  listAudioDeviceName({ namesCapacity }: In['ListAudioDeviceName']): Out['ListAudioDeviceName'] {
    return listed(this.names, namesCapacity);
  }

  listAudioOutputDeviceName({ namesCapacity }: In['ListAudioOutputDeviceName']): Out['ListAudioOutputDeviceName'] {
    return listed([SPEAKER, TV, EXTERNAL], namesCapacity);
  }

  setAudioDeviceOutputVolume({ name, volume }: In['SetAudioDeviceOutputVolume']): Promise<void> {
    return this.hardware.mixer.run(() => void (this.settingsOf(name).programVolume = checkVolume(volume)));
  }

  getAudioDeviceOutputVolume({ name }: In['GetAudioDeviceOutputVolume']): Out['GetAudioDeviceOutputVolume'] {
    return { volume: this.settingsOf(name).programVolume };
  }

  getAudioSystemMasterVolumeSetting(): Out['GetAudioSystemMasterVolumeSetting'] {
    return { volume: this.hardware.device.masterVolume };
  }

  getActiveAudioDeviceName(): Out['GetActiveAudioDeviceName'] {
    return { name: this.names.find((name) => TARGET_OF_NAME.get(name) === this.hardware.device.activeTarget) ?? JACK };
  }

  getActiveAudioOutputDeviceName(): Out['GetActiveAudioOutputDeviceName'] {
    const { name } = this.getActiveAudioDeviceName();
    return { name: name === SPEAKER || name === TV ? name : EXTERNAL };
  }

  getActiveChannelCount(): Out['GetActiveChannelCount'] {
    return { channelCount: STEREO };
  }

  queryAudioDeviceSystemEvent(): Out['QueryAudioDeviceSystemEvent'] {
    return { event: this.targetChanged };
  }

  queryAudioDeviceInputEvent(): Out['QueryAudioDeviceInputEvent'] {
    return { event: this.hardware.device.plugged };
  }

  setAudioDeviceOutputVolumeAutoTuneEnabled({ isEnabled }: In['SetAudioDeviceOutputVolumeAutoTuneEnabled']): void {
    this.isAutoTuned = isEnabled;
  }

  isAudioDeviceOutputVolumeAutoTuneEnabled(): Out['IsAudioDeviceOutputVolumeAutoTuneEnabled'] {
    return { isEnabled: this.isAutoTuned };
  }

  dispose(): void {
    this.hardware.device.targetWatchers.delete(this.targetChanged);
    this.targetChanged.close();
  }

  private settingsOf(name: string): TargetSettings {
    const target = TARGET_OF_NAME.get(name);
    if (target === undefined) throw AudioResult.DeviceNotFound;
    return this.hardware.device.settingsOf(target);
  }
}
