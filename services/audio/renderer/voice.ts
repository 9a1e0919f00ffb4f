import { SampleFormat } from '#horizon/sysmodules/audio/streams';
import {
  AdpcmCoefficients,
  PlayState,
  Revision,
  VoiceFlag,
  type ChannelIn,
  type VoiceIn,
} from '#horizon/sysmodules/audio/update';
import type { Region } from '../guest-memory';
import { SAMPLE_RATE } from '../samples';
import type { Statistics } from '../statistics';
import { Biquad } from './biquad';
import { mixInto, type Timing } from './block';
import type { Mix } from './mix';
import type { Pools } from './pools';
import { HISTORY, Resampler, stepOf } from './resampler';
import { AdpcmDecoder, decodePcm, type Piece } from './sample-formats';
import { WaveQueue } from './wave-queue';

/** The most source samples that a voice may use for each that it plays. A faster one is silent, as on the console. */
const MAX_RATIO = 64;

export interface VoiceContext {
  timing: Timing;
  revision: number;
  pools: Pools;
  mixes: Mix[];
  statistics: Statistics;
  /** Room to work in, which all voices share. */
  scratch: { source: Float32Array; resampled: Float32Array };
}

class Channel {
  resampler = new Resampler();
  /** One for each of the voice's filters that is on. */
  readonly biquads: (Biquad | undefined)[] = [];
  volumes: number[] = [];
  /** The gain into each buffer of the mix at the end of the last block. Until there is one, nothing is ramped. */
  readonly gains: number[] = [];
  lastSample = 0;
}

/** A sound that the client plays. It lasts until the client marks its slot as new. */
export class Voice {
  readonly queue: WaveQueue;
  private readonly channels: Channel[];
  private adpcm: AdpcmDecoder | undefined;
  private coefficients: Region | undefined;
  private pieces: Piece[] | undefined;
  private hadSamples = false;
  /** The samples, at 48 kHz, since the queue ran dry. */
  private gap = 0;

  constructor(
    private readonly context: VoiceContext,
    private settings: VoiceIn,
  ) {
    this.queue = new WaveQueue(settings, context.revision);
    this.channels = Array.from({ length: settings.channelCount }, () => new Channel());
  }

  get regions(): (Region | undefined)[] {
    return [...this.queue.regions, this.coefficients];
  }

  /** The source samples, of all channels, that it uses in a frame. */
  get load(): number {
    return this.isPlaying ? this.ratio * this.context.timing.sampleCount * this.channels.length : 0;
  }

  hasFormatOf({ sampleFormat, channelCount }: VoiceIn): boolean {
    return sampleFormat === this.settings.sampleFormat && channelCount === this.settings.channelCount;
  }

  update(settings: VoiceIn, channels: ChannelIn[]): void {
    const { pools, statistics, revision } = this.context;
    const hasChangedState = settings.playState !== this.settings.playState;
    if (hasChangedState && settings.playState !== PlayState.Started) this.cutOff();
    this.settings = settings;
    this.channels.forEach(
      (channel, index) => (channel.volumes = channels[settings.channelIds[index] ?? 0]?.volumes ?? []),
    );
    if (settings.sampleFormat === SampleFormat.Adpcm) {
      this.coefficients = pools.find(settings.coefficientsAddress, AdpcmCoefficients.size);
    }
    if (revision >= Revision.Flush && settings.flushCount > 0) this.queue.flush(settings.flushCount);
    statistics.rejectedBuffers += this.queue.update(settings.waveBuffers, pools);
    if (hasChangedState && settings.playState === PlayState.Stopped) this.rewind();
  }

  /** Hands the level that it stands at to its mix, and will ramp up from silence if it goes on. */
  cutOff(): void {
    const mix = this.context.mixes[this.settings.mixId];
    for (const channel of this.channels) {
      channel.gains.forEach((gain, bufferIndex) => mix?.leaveResidue(bufferIndex, gain * channel.lastSample));
      channel.gains.fill(0);
    }
  }

  /** Moves on by a block, and adds to `reads` those that `render` depends on. */
  fetch(count: number, reads: Promise<unknown>[]): void {
    const { queue, context } = this;
    this.pieces = undefined;
    if (!this.isPlaying) return;
    const { hasSamples } = queue;
    if (hasSamples && this.gap > 0) context.statistics.countUnderrun(this.gap);
    if (hasSamples) this.gap = 0;

    const wanted = this.channels[0]?.resampler.needs(this.step, count) ?? 0;
    const pieces = queue.take(wanted, this.hasFlag(VoiceFlag.ResetsCountOnLoop), reads);
    const missing = pieces.reduce((left, piece) => left - piece.count, wanted);
    if (missing > 0 && queue.expectsMore)
      this.gap += (missing / wanted) * count * (SAMPLE_RATE / context.timing.sampleRate);
    // One more block lets the resampler and the filters ring out.
    if (hasSamples || this.hadSamples) this.pieces = pieces;
    this.hadSamples = hasSamples;
    if (hasSamples && this.coefficients) {
      const adpcm = (this.adpcm ??= new AdpcmDecoder());
      reads.push(this.coefficients.read(0, AdpcmCoefficients.size).then((data) => adpcm.setCoefficients(data)));
    }
  }

  render(count: number): void {
    const { pieces, settings, context } = this;
    if (!pieces) return;
    const { resampled } = context.scratch;
    this.channels.forEach((channel, channelIndex) => {
      const source = this.decode(pieces, channelIndex, channel.resampler.needs(this.step, count));
      channel.resampler.process(source, this.step, resampled, count);
      settings.biquads.forEach((filter, index) => {
        channel.biquads[index] = filter.isEnabled ? (channel.biquads[index] ?? new Biquad()) : undefined;
        channel.biquads[index]?.process(filter, resampled, resampled, count);
      });
      context.mixes[settings.mixId]?.buffers.forEach((into, index) => {
        const gain = settings.volume * (channel.volumes[index] ?? 0);
        mixInto(into, resampled, count, gain, channel.gains[index], context.timing.sampleCount);
        channel.gains[index] = gain;
      });
      channel.lastSample = resampled[count - 1] ?? 0;
    });
    this.pieces = undefined;
  }

  private get isPlaying(): boolean {
    const { playState, sampleFormat } = this.settings;
    const canDecode = sampleFormat !== SampleFormat.Adpcm || this.coefficients !== undefined;
    return playState === PlayState.Started && canDecode && this.ratio <= MAX_RATIO;
  }

  private get ratio(): number {
    const { sampleRate, pitch } = this.settings;
    return this.hasFlag(VoiceFlag.SkipsResampling) ? 1 : (sampleRate * pitch) / this.context.timing.sampleRate;
  }

  private get step(): number {
    return stepOf(this.ratio, 1);
  }

  private hasFlag(flag: number): boolean {
    return this.context.revision >= Revision.Flush && (this.settings.flags & flag) !== 0;
  }

  private rewind(): void {
    this.queue.stop();
    this.gap = 0;
    this.hadSamples = false;
    this.adpcm = undefined;
    for (const channel of this.channels) {
      channel.resampler = new Resampler();
      channel.gains.length = 0;
    }
  }

  /** Lays out `length` samples of a channel for the resampler, with silence where the pieces end. */
  private decode(pieces: Piece[], channelIndex: number, length: number): Float32Array {
    const { scratch } = this.context;
    if (scratch.source.length < HISTORY + length) scratch.source = new Float32Array(2 * (HISTORY + length));
    let at = HISTORY;
    for (const piece of pieces) {
      if (this.adpcm) this.adpcm.decode(piece, scratch.source, at);
      else decodePcm(this.settings, piece, channelIndex, scratch.source, at);
      at += piece.count;
    }
    return scratch.source.fill(0, at, HISTORY + length);
  }
}
