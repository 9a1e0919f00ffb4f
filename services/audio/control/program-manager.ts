import type { Inputs, Outputs } from '#horizon/ipc/interface';
import type { IAudioRendererManagerForApplet } from '#horizon/sysmodules/audio/control';
import type { Event } from '#runtime/handles';
import type { Timer } from '#runtime/timers';
import type { Hardware } from '../hardware';
import { samplesIn } from '../samples';
import { checkVolume, type StreamKind, type VolumeName } from './program-controls';

type In = Inputs<typeof IAudioRendererManagerForApplet>;
type Out = Outputs<typeof IAudioRendererManagerForApplet>;
type Program = In['GetProcessMasterVolume'];
type Fade = In['RequestSuspend'];
type VolumeChange = In['SetProcessMasterVolume'];

/** The applet and debugger ports. Until 11.0.0 each kind of stream had its own; aud:a and aud:d are for all kinds. */
export class ProgramManager {
  /** The kinds that the volume commands mean. */
  private readonly audible: StreamKind[];
  private fadeEnded: Event | undefined;
  private fadeTimer: Timer | undefined;

  constructor(
    private readonly hardware: Hardware,
    private readonly kinds: StreamKind[],
  ) {
    this.audible = kinds.length === 1 ? kinds : ['out', 'renderer'];
  }

  registerAppletResourceUserId({ appletResourceUserId }: Program): void {
    this.hardware.controls.register(appletResourceUserId);
  }

  unregisterAppletResourceUserId({ appletResourceUserId }: Program): Promise<void> {
    return this.hardware.mixer.run(() => this.hardware.controls.unregister(appletResourceUserId));
  }

  requestSuspend(fade: Fade): Promise<void> {
    return this.fade(this.kinds, 'presence', { ...fade, volume: 0 });
  }

  requestResume(fade: Fade): Promise<void> {
    return this.fade(this.kinds, 'presence', { ...fade, volume: 1 });
  }

  async requestSuspendWithEvent(fade: Fade): Promise<Out['RequestSuspendWithEvent']> {
    await this.requestSuspend(fade);
    return { event: this.signalAfter(fade) };
  }

  async requestResumeWithEvent(fade: Fade): Promise<Out['RequestResumeWithEvent']> {
    await this.requestResume(fade);
    return { event: this.signalAfter(fade) };
  }

  getProcessMasterVolume(program: Program): Out['GetProcessMasterVolume'] {
    return this.volumeOf(this.audible, 'volume', program);
  }

  setProcessMasterVolume(change: VolumeChange): Promise<void> {
    return this.fade(this.audible, 'volume', change);
  }

  getProcessRecordVolume(program: Program): Out['GetProcessRecordVolume'] {
    return this.volumeOf(this.audible, 'recordVolume', program);
  }

  setProcessRecordVolume(change: VolumeChange): Promise<void> {
    return this.fade(this.audible, 'recordVolume', change);
  }

  getInputProcessMasterVolume(program: Program): Out['GetProcessMasterVolume'] {
    return this.volumeOf(['in'], 'volume', program);
  }

  setInputProcessMasterVolume(change: VolumeChange): Promise<void> {
    return this.fade(['in'], 'volume', change);
  }

  dispose(): void {
    this.fadeTimer?.cancel();
    this.fadeEnded?.close();
  }

  private volumeOf([kind = 'out']: StreamKind[], name: VolumeName, program: Program): { volume: number } {
    return { volume: this.hardware.controls.find({ kind, program: program.appletResourceUserId })[name].target };
  }

  private fade(kinds: StreamKind[], name: VolumeName | 'presence', change: VolumeChange): Promise<void> {
    const { mixer, controls } = this.hardware;
    const volume = checkVolume(change.volume);
    return mixer.run(() => {
      const program = controls.register(change.appletResourceUserId);
      for (const kind of kinds) program[kind][name].fadeTo(volume, mixer.position, samplesIn(change.fadeNs));
    });
  }

  private signalAfter({ fadeNs }: Fade): Event {
    const event = (this.fadeEnded ??= this.hardware.system.createEvent());
    event.clear();
    this.fadeTimer?.cancel();
    this.fadeTimer = this.hardware.system.timers.after(fadeNs, () => event.signal());
    return event;
  }
}
