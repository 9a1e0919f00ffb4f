import { decode, type Codec } from '#horizon/binary/codec';
import * as layout from '#horizon/sysmodules/audio/effects';
import { EffectState, UNUSED_MIX_ID, type EffectIn, type MixIn } from '#horizon/sysmodules/audio/update';
import type { Region } from '../../guest-memory';
import type { Mix } from '../mix';
import { Auxiliary } from './auxiliary';
import { Delay } from './delay';
import { passThrough, type Effect, type EffectContext, type Route } from './effect';
import { EARLY_MODES, LATE_MODES, Reverb } from './reverb';
import { BiquadEffect, BufferMix, MissingI3dl2Reverb } from './simple';

interface Wiring {
  inputs: number[];
  outputs: number[];
  channelCount: number;
}

interface Kind {
  wiring: Codec<Wiring>;
  Effect: new (context: EffectContext) => Effect;
  /** Such an effect has 1, 2, 4 or 6 channels, and on the console keeps its delay lines in the client's memory. */
  hasWorkBuffer?: true;
}

const { EffectType } = layout;

const KINDS: Record<number, Kind> = {
  [EffectType.BufferMix]: { wiring: layout.BufferMixParameters, Effect: BufferMix },
  [EffectType.Aux]: { wiring: layout.AuxParameters, Effect: Auxiliary },
  [EffectType.Delay]: { wiring: layout.DelayParameters, Effect: Delay, hasWorkBuffer: true },
  [EffectType.Reverb]: { wiring: layout.ReverbParameters, Effect: Reverb, hasWorkBuffer: true },
  [EffectType.I3dl2Reverb]: { wiring: layout.I3dl2ReverbParameters, Effect: MissingI3dl2Reverb, hasWorkBuffer: true },
  [EffectType.Biquad]: { wiring: layout.BiquadParameters, Effect: BiquadEffect },
};

const SPEAKER_LAYOUTS = [1, 2, 4, 6];
/** Of all channels of all delays together, which bounds their memory. */
const MAX_TOTAL_DELAY_MS = 120_000;

function isWired({ type, specific }: EffectIn, mix: MixIn | undefined): boolean {
  const kind = KINDS[type];
  if (!kind) return false;
  const { inputs, outputs, channelCount } = decode(kind.wiring, specific);
  if (channelCount > inputs.length || (kind.hasWorkBuffer && !SPEAKER_LAYOUTS.includes(channelCount))) return false;
  const buffers = [...inputs.slice(0, channelCount), ...outputs.slice(0, channelCount)];
  return !mix?.isUsed || buffers.every((index) => index < mix.bufferCount);
}

/** Whether the effects of an update are well formed. */
export function checkEffects(effects: EffectIn[], mixes: MixIn[]): boolean {
  let totalDelayMs = 0;
  return effects.every((effect) => {
    if (effect.type === EffectType.None) return true;
    if (!isWired(effect, mixes[effect.mixId])) return false;
    if (effect.type === EffectType.Delay) {
      const { delayMs, maxDelayMs, channelCount } = decode(layout.DelayParameters, effect.specific);
      totalDelayMs += delayMs * channelCount;
      return delayMs <= maxDelayMs && totalDelayMs <= MAX_TOTAL_DELAY_MS;
    }
    if (effect.type !== EffectType.Reverb) return true;
    const { earlyMode, lateMode } = decode(layout.ReverbParameters, effect.specific);
    return earlyMode < EARLY_MODES.length && lateMode < LATE_MODES.length;
  });
}

/** One of a renderer's places for an effect. */
export class EffectSlot {
  private settings: EffectIn | undefined;
  private effect: Effect | undefined;
  private wiring: Wiring | undefined;
  private workBuffer: Region | undefined;

  constructor(private readonly context: EffectContext) {}

  get mixId(): number {
    return this.settings?.mixId ?? UNUSED_MIX_ID;
  }

  get isAux(): boolean {
    return this.settings?.type === EffectType.Aux;
  }

  get order(): number {
    return this.settings?.order ?? 0;
  }

  /** A disabled effect lets go of its memory. */
  get regions(): (Region | undefined)[] {
    return this.settings?.isEnabled ? [this.workBuffer, ...(this.effect?.regions ?? [])] : [];
  }

  /** A client waits for Disabled before it removes an effect. */
  stateWhile(isRendererStarted: boolean): number {
    const isBusy = isRendererStarted ? this.settings?.isEnabled : this.settings?.isNew;
    return isBusy ? EffectState.Enabled : EffectState.Disabled;
  }

  update(settings: EffectIn): void {
    const kind = KINDS[settings.type];
    if (settings.isNew || settings.type !== this.settings?.type) this.effect = kind && new kind.Effect(this.context);
    this.settings = settings;
    this.effect?.configure(settings.specific);
    this.wiring = kind && decode(kind.wiring, settings.specific);
    this.workBuffer = undefined;
    if (!kind?.hasWorkBuffer || !settings.isEnabled) return;
    this.workBuffer = this.context.pools.find(settings.workBufferAddress, settings.workBufferSize);
    if (!this.workBuffer) this.wiring = undefined;
  }

  process({ buffers }: Mix, count: number): void | Promise<void> {
    const { effect, wiring } = this;
    if (!effect || !wiring) return;
    const routes: Route[] = [];
    for (let channel = 0; channel < wiring.channelCount; channel++) {
      const [input, output] = [buffers[wiring.inputs[channel] ?? 0], buffers[wiring.outputs[channel] ?? 0]];
      if (!input || !output) return;
      routes.push({ input, output });
    }
    if (this.settings?.isEnabled) return effect.process(routes, count);
    return effect.idle ? effect.idle(routes, count) : passThrough(routes, count);
  }
}
