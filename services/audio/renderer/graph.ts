// What a renderer renders. Voices play into mixes, effects work on a mix in place, submixes feed other mixes, and
// sinks take the final mix.
import { encode, encodeList } from '#horizon/binary/codec';
import type { ProcessHandle } from '#horizon/ipc/handles';
import { AudioResult } from '#horizon/results/audio';
import type { RendererParameters } from '#horizon/sysmodules/audio/renderer';
import * as layout from '#horizon/sysmodules/audio/update';
import type { Region } from '../guest-memory';
import { MAX_BLOCK } from '../samples';
import type { Statistics } from '../statistics';
import { MAX_BLOCK_FRAMES } from './block';
import { EffectSlot } from './effects/slot';
import { Mix, renderingOrder } from './mix';
import { poolCountOf, UpdateParser, type Update } from './parse-update';
import { Pools } from './pools';
import { Sink } from './sink';
import { Speakers } from './speakers';
import { Voice, type VoiceContext } from './voice';

/** The most source samples that are read for a block, unless one frame needs more. */
const MAX_BLOCK_LOAD = 1 << 20;

export interface GraphHost {
  statistics: Statistics;
  reportUnimplemented(what: string): void;
}

function several<T>(length: number, create: () => T): T[] {
  return Array.from({ length }, create);
}

export class Graph {
  private readonly parser: UpdateParser;
  private readonly pools: Pools;
  private readonly voices: (Voice | undefined)[];
  private readonly effects: EffectSlot[];
  private readonly mixes: Mix[];
  private readonly sinks: Sink[];
  private readonly speakers: Speakers;
  private readonly context: VoiceContext;
  private order: number[] = [];
  private frameCount = 0;

  constructor(
    private readonly parameters: RendererParameters,
    process: ProcessHandle,
    private readonly host: GraphHost,
  ) {
    const revision = layout.revisionNumber(parameters.revision);
    const pools = (this.pools = new Pools(process));
    const scratch = { source: new Float32Array(), resampled: new Float32Array(MAX_BLOCK) };
    this.parser = new UpdateParser(parameters);
    this.voices = several(parameters.voiceCount, () => undefined);
    this.mixes = several(parameters.submixCount + 1, () => new Mix());
    this.sinks = several(parameters.sinkCount, () => new Sink());
    this.speakers = new Speakers(parameters.sampleRate);
    this.context = { timing: parameters, revision, pools, mixes: this.mixes, statistics: host.statistics, scratch };
    const effectContext = { timing: parameters, revision, pools, reportUnimplemented: host.reportUnimplemented };
    this.effects = several(parameters.effectCount, () => new EffectSlot(effectContext));
  }

  /** Whether the client can watch the rendering in its own memory. */
  get writesToClient(): boolean {
    return this.sinks.some(({ ring }) => ring) || this.effects.some(({ isAux }) => isAux);
  }

  /** Applies the input of RequestUpdate, and returns its output. */
  async update(input: Uint8Array, outputCapacity: number, isStarted: boolean): Promise<Uint8Array> {
    const update = this.parser.parse(input);
    if (outputCapacity < this.outputHeader().total) throw AudioResult.InvalidUpdateInfo;
    if (update.forcesMapping) this.host.reportUnimplemented('audren: buffers outside memory pools (forced mapping)');

    const poolStates = await this.pools.update(update.pools, () => this.regions);
    this.updateVoices(update);
    update.effects.forEach((settings, index) => this.effects[index]?.update(settings));
    update.mixes.forEach((settings, index) => this.mixes[index]?.update(settings));
    update.sinks.forEach((settings, index) => this.sinks[index]?.update(settings, this.pools));
    this.order = renderingOrder(this.mixes);
    return this.status(poolStates, isStarted);
  }

  /** Renders at least one of `wantedFrames`. Returns interleaved stereo at 48 kHz. */
  async render(wantedFrames: number): Promise<Float32Array> {
    const { sampleRate, sampleCount } = this.parameters;
    const load = this.voices.reduce((total, voice) => total + (voice?.load ?? 0), 0);
    const frames = Math.max(1, Math.min(wantedFrames, MAX_BLOCK_FRAMES, Math.floor(MAX_BLOCK_LOAD / load)));
    const count = frames * sampleCount;

    // All reads of a block go to the kernel in one turn.
    const reads: Promise<unknown>[] = [];
    for (const voice of this.voices) voice?.fetch(count, reads);
    await Promise.all(reads);
    for (const mix of this.mixes) mix.clear(count, sampleRate);
    for (const voice of this.voices) voice?.render(count);
    for (const id of this.order) await this.finishMix(id, count);
    this.frameCount += frames;
    return this.speakers.take(count);
  }

  close(): void {
    this.pools.close();
  }

  private get regions(): (Region | undefined)[] {
    const users = [...this.voices, ...this.effects];
    return [...users.flatMap((user) => user?.regions ?? []), ...this.sinks.map(({ ring }) => ring)];
  }

  private updateVoices({ voices, channels }: Update): void {
    voices.forEach((settings, index) => {
      let voice = this.voices[index];
      if (voice && (!settings.isUsed || settings.isNew || !voice.hasFormatOf(settings))) {
        voice.cutOff();
        voice = undefined;
      }
      if (settings.isUsed) (voice ??= new Voice(this.context, settings)).update(settings, channels);
      this.voices[index] = voice;
    });
  }

  private async finishMix(id: number, count: number): Promise<void> {
    const mix = this.mixes[id];
    if (!mix) return;
    const effects = this.effects.filter(({ mixId }) => mixId === id).sort((a, b) => a.order - b.order);
    for (const effect of effects) await effect.process(mix, count);
    const destination = this.mixes[mix.destinationId ?? layout.UNUSED_MIX_ID];
    if (id !== layout.FINAL_MIX_ID) return destination && mix.sendTo(destination, count);
    for (const sink of this.sinks) {
      sink.play(mix, count, this.speakers.channels);
      sink.record(mix, count, this.parameters.sampleCount);
    }
  }

  private outputHeader(): layout.UpdateHeader {
    const { revision, voiceCount, effectCount, sinkCount } = this.parameters;
    const sizes = {
      pools: layout.PoolOut.size * poolCountOf(this.parameters),
      voices: layout.VoiceOut.size * voiceCount,
      effects: layout.EffectOut.size * effectCount,
      sinks: layout.SinkOut.size * sinkCount,
      performance: layout.Performance.size,
      behaviour: layout.BehaviourOut.size,
      frameCount: this.context.revision >= layout.Revision.Flush ? layout.FrameCountOut.size : 0,
    };
    const total = Object.values(sizes).reduce((sum, size) => sum + size, layout.UpdateHeader.size);
    return { revision, ...sizes, channels: 0, mixes: 0, total };
  }

  private status(poolStates: number[], isStarted: boolean): Uint8Array {
    const header = this.outputHeader();
    const errors = this.pools.errors.slice(0, layout.MAX_ERRORS);
    const pools = poolStates.map((state) => ({ state }));
    const voices = this.voices.map((voice) => ({
      playedSampleCount: voice?.queue.playedCount ?? 0,
      consumedBufferCount: voice?.queue.consumedCount ?? 0,
    }));
    const effects = this.effects.map((effect) => ({ state: effect.stateWhile(isStarted) }));
    const sinks = this.sinks.map(({ writeOffset }) => ({ lastWrittenOffset: writeOffset }));
    const sections = [
      encode(layout.UpdateHeader, header),
      encodeList(layout.PoolOut, pools),
      encodeList(layout.VoiceOut, voices),
      encodeList(layout.EffectOut, effects),
      encodeList(layout.SinkOut, sinks),
      encode(layout.Performance, undefined),
      encode(layout.BehaviourOut, { errors, errorCount: errors.length }),
      encode(layout.FrameCountOut, { frameCount: this.frameCount }),
    ];
    return Buffer.concat(sections, header.total);
  }
}
