import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { AudioResult } from '#horizon/results/audio';
import type { ICodecController } from '#horizon/sysmodules/audio/control';
import type { Hardware } from '../hardware';
import { MAX_CODEC_VOLUME, type OutputDevice } from './output-device';

type In = Inputs<typeof ICodecController>;
type Out = Outputs<typeof ICodecController>;

/** codecctl */
export class CodecController implements Handler<typeof ICodecController> {
  constructor(private readonly hardware: Hardware) {}

  initialize(): Promise<void> {
    return this.change({ isOn: true, isAwake: true });
  }

  finalize(): Promise<void> {
    return this.change({ isOn: false });
  }

  sleep(): Promise<void> {
    return this.change({ isAwake: false });
  }

  wake(): Promise<void> {
    return this.change({ isAwake: true });
  }

  setVolume({ volume }: In['SetVolume']): Promise<void> {
    if (volume > MAX_CODEC_VOLUME) throw AudioResult.OperationFailed;
    return this.change({ volume });
  }

  getVolumeMax(): Out['GetVolumeMax'] {
    return { volume: MAX_CODEC_VOLUME };
  }

  getVolumeMin(): Out['GetVolumeMin'] {
    return { volume: 0 };
  }

  setActiveTarget({ target }: In['SetActiveTarget']): Promise<void> {
    return this.hardware.mixer.run(() => this.hardware.device.forceTarget(target));
  }

  getActiveTarget(): Out['GetActiveTarget'] {
    return { target: this.hardware.device.activeTarget };
  }

  bindHeadphoneMicJackInterrupt(): Out['BindHeadphoneMicJackInterrupt'] {
    return { event: this.hardware.device.plugged };
  }

  isHeadphoneMicJackInserted(): Out['IsHeadphoneMicJackInserted'] {
    return { isInserted: this.hardware.microphone.isConnected };
  }

  clearHeadphoneMicJackInterrupt(): void {
    this.hardware.device.plugged.clear();
  }

  isRequested(): Out['IsRequested'] {
    const { sources, listeners } = this.hardware.mixer;
    return { isRequested: sources.size + listeners.size > 0 };
  }

  private change(state: Partial<OutputDevice['codec']>): Promise<void> {
    return this.hardware.mixer.run(() => void Object.assign(this.hardware.device.codec, state));
  }
}
