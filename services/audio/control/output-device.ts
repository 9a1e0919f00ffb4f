import { AudioResult } from '#horizon/results/audio';
import { AudioTarget, OutputMode } from '#horizon/sysmodules/audio/control';
import type { Event } from '#runtime/handles';
import type { System } from '#runtime/system';
import { STEREO, toPcm } from '../samples';

export const MAX_TARGET_VOLUME = 15;
export const MAX_CODEC_VOLUME = 175;
const TARGET_DECIBELS_PER_STEP = 3;
const CODEC_DECIBELS_PER_STEP = 0.375;

/** Every control starts where it changes nothing, so that audio.wav has the program's own samples. */
export class TargetSettings {
  volume = MAX_TARGET_VOLUME;
  isMuted = false;
  mode: number = OutputMode.Stereo;
  /** The user's choice, which the system applies as `mode`. */
  modeSetting: number = OutputMode.Auto;
  /** What a program sets through IAudioDevice. */
  programVolume = 1;
}

function gainOf(volume: number, max: number, decibelsPerStep: number): number {
  return volume === 0 ? 0 : 10 ** (((volume - max) * decibelsPerStep) / 20);
}

/** Where the final mix goes, and all that is done to it on the way. */
export class OutputDevice {
  masterVolume = 1;
  isForcedMono = false;
  /** The codec drives the speakers and the headphone jack; the TV bypasses it. */
  readonly codec = { isOn: true, isAwake: true, volume: MAX_CODEC_VOLUME };
  readonly volumeChanged: Event;
  readonly targetChanged: Event;
  /** Events that are signalled when the active target changes. */
  readonly targetWatchers = new Set<Event>();
  /** For changes that cannot happen here: a jack, a USB device, the channel count. */
  readonly plugged: Event;
  isDocked: boolean;
  defaultTarget: number;
  private forcedTarget: number = AudioTarget.None;
  private readonly targets = new Map<number, TargetSettings>();

  constructor(system: Pick<System, 'settings' | 'createEvent'>) {
    this.volumeChanged = system.createEvent();
    this.targetChanged = system.createEvent();
    this.targetWatchers.add(this.targetChanged);
    this.plugged = system.createEvent();
    this.isDocked = system.settings.docked;
    this.defaultTarget = this.isDocked ? AudioTarget.Tv : AudioTarget.Speaker;
    for (const target of Object.values(AudioTarget)) {
      if (target !== AudioTarget.None) this.targets.set(target, new TargetSettings());
    }
  }

  get activeTarget(): number {
    return this.forcedTarget || this.defaultTarget;
  }

  settingsOf(target: number): TargetSettings {
    const settings = this.targets.get(target);
    if (!settings) throw AudioResult.DeviceNotFound;
    return settings;
  }

  isConnected(target: number): boolean {
    return target === AudioTarget.Speaker || (target === AudioTarget.Tv && this.isDocked);
  }

  setDocked(isDocked: boolean): void {
    this.isDocked = isDocked;
    this.setDefaultTarget(isDocked ? AudioTarget.Tv : AudioTarget.Speaker);
  }

  setDefaultTarget(target: number): void {
    this.settingsOf(target);
    this.retarget(() => (this.defaultTarget = target));
  }

  /** `None` goes back to the default. */
  forceTarget(target: number): void {
    if (target !== AudioTarget.None) this.settingsOf(target);
    this.retarget(() => (this.forcedTarget = target));
  }

  /** What is heard of an interleaved stereo mix. */
  convert(mix: Float32Array): Int16Array {
    const settings = this.settingsOf(this.activeTarget);
    const gain = this.gainFor(settings);
    const crossFeed = this.isForcedMono || settings.mode === OutputMode.Mono ? 0.5 : 0;
    const [own, other] = [gain * (1 - crossFeed), gain * crossFeed];
    const pcm = new Int16Array(mix.length);
    for (let index = 0; index < mix.length; index += STEREO) {
      const left = mix[index] ?? 0;
      const right = mix[index + 1] ?? 0;
      pcm[index] = toPcm(left * own + right * other);
      pcm[index + 1] = toPcm(right * own + left * other);
    }
    return pcm;
  }

  private gainFor({ isMuted, volume, programVolume }: TargetSettings): number {
    if (isMuted) return 0;
    const gain = this.masterVolume * programVolume * gainOf(volume, MAX_TARGET_VOLUME, TARGET_DECIBELS_PER_STEP);
    if (this.activeTarget !== AudioTarget.Speaker && this.activeTarget !== AudioTarget.Headphone) return gain;
    const { codec } = this;
    return codec.isOn && codec.isAwake ? gain * gainOf(codec.volume, MAX_CODEC_VOLUME, CODEC_DECIBELS_PER_STEP) : 0;
  }

  private retarget(change: () => void): void {
    const before = this.activeTarget;
    change();
    if (this.activeTarget !== before) for (const event of this.targetWatchers) event.signal();
  }
}
