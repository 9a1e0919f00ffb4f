import type { System } from '#runtime/system';
import { OutputDevice } from './control/output-device';
import { ProgramControls } from './control/program-controls';
import { Mixer } from './mixer';
import { Recording } from './recording';
import { SAMPLE_RATE } from './samples';
import { Statistics } from './statistics';
import { Microphone } from './streams/microphone';

/** What all sessions of all ports share. */
export class Hardware {
  readonly controls = new ProgramControls();
  readonly statistics = new Statistics();
  readonly device: OutputDevice;
  readonly microphone: Microphone;
  readonly mixer: Mixer;
  private readonly recording: Recording;

  constructor(readonly system: System) {
    this.device = new OutputDevice(system);
    this.microphone = new Microphone(system.settings.audio?.microphoneFile);
    this.recording = new Recording(system);
    this.mixer = new Mixer(system, this.controls, this.device, this.recording);
    system.onUserAction(({ action }) => {
      if (action?.$case === 'dock') void this.mixer.run(() => this.device.setDocked(action.value));
    });
    // Not awaited: playing out the last sound takes further turns, which a pending clean-up would hold back.
    system.onShutdown(() => void this.mixer.run(() => this.shutDown()));
  }

  private shutDown(): void {
    this.recording.close();
    this.microphone.close();
    const { underruns, underrunMs, rejectedBuffers } = this.statistics;
    const durationMs = Math.round((this.recording.length / SAMPLE_RATE) * 1000);
    const { isTruncated } = this.recording;
    this.system.report('audio', { durationMs, isTruncated, underruns, underrunMs, rejectedBuffers });
  }
}
