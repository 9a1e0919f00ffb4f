// Reads an update and checks all of it, so that one which is malformed changes nothing.
import { decode, decodeList, type Codec } from '#horizon/binary/codec';
import { AudioResult } from '#horizon/results/audio';
import { PAGE_SIZE } from '#horizon/svc/memory';
import type { RendererParameters } from '#horizon/sysmodules/audio/renderer';
import { SampleFormat } from '#horizon/sysmodules/audio/streams';
import * as layout from '#horizon/sysmodules/audio/update';
import { checkEffects } from './effects/slot';
import { sinkInputs } from './sink';

export interface Update {
  forcesMapping: boolean;
  pools: layout.PoolIn[];
  channels: layout.ChannelIn[];
  voices: layout.VoiceIn[];
  effects: layout.EffectIn[];
  mixes: layout.MixIn[];
  sinks: layout.SinkIn[];
}

export function poolCountOf({ effectCount, voiceCount }: RendererParameters): number {
  return effectCount + voiceCount * layout.WAVE_BUFFER_COUNT;
}

function check(isValid: boolean): void {
  if (!isValid) throw AudioResult.InvalidUpdateInfo;
}

function checkPool({ state, address, size }: layout.PoolIn): void {
  if (state !== layout.PoolState.RequestAttach && state !== layout.PoolState.RequestDetach) return;
  check(address > 0 && address % PAGE_SIZE === 0 && size > 0 && size % PAGE_SIZE === 0);
}

function checkVoices({ voices, channels, mixes }: Update): void {
  let channelTotal = 0;
  for (const voice of voices) {
    if (!voice.isUsed) continue;
    const { sampleFormat, channelCount } = voice;
    const isPcm = sampleFormat === SampleFormat.PcmInt16 || sampleFormat === SampleFormat.PcmFloat;
    check(isPcm || sampleFormat === SampleFormat.Adpcm);
    check(channelCount >= 1 && channelCount <= (isPcm ? layout.MAX_CHANNELS : 1));
    check(voice.playState <= layout.PlayState.Paused);
    check(Number.isFinite(voice.volume) && Number.isFinite(voice.pitch) && voice.pitch >= 0);
    check(voice.mixId < mixes.length || voice.mixId === layout.UNUSED_MIX_ID);
    check(voice.channelIds.slice(0, channelCount).every((id) => channels[id]?.volumes.every(Number.isFinite)));
    channelTotal += channelCount;
  }
  check(channelTotal <= channels.length);
}

function checkMixes({ mixes }: Update, parameters: RendererParameters): void {
  const used = mixes.filter(({ isUsed }) => isUsed);
  for (const { bufferCount, volume, volumes, destinationMixId } of used) {
    check(bufferCount <= layout.MAX_MIX_BUFFERS && Number.isFinite(volume));
    check(destinationMixId < mixes.length || destinationMixId === layout.UNUSED_MIX_ID);
    check(volumes.slice(0, bufferCount).every((row) => row.every(Number.isFinite)));
  }
  check(used.reduce((total, { bufferCount }) => total + bufferCount, 0) <= parameters.mixBufferCount);
}

function checkSinks({ sinks, mixes }: Update): void {
  const bufferCount = mixes[layout.FINAL_MIX_ID]?.bufferCount ?? 0;
  for (const sink of sinks) check(!sink.isUsed || (sinkInputs(sink)?.every((input) => input < bufferCount) ?? false));
}

export class UpdateParser {
  /** Clients send everything each time, and most of it is as before. */
  private readonly previous = new Map<Codec<unknown>, { data: Buffer; records: unknown[] }>();

  constructor(private readonly parameters: RendererParameters) {}

  parse(input: Uint8Array): Update {
    const { parameters } = this;
    const header = decode(layout.UpdateHeader, input);
    check(header.revision === parameters.revision && header.total <= input.length);
    let offset = layout.UpdateHeader.size;
    const section = <T>(codec: Codec<T>, count: number, statedSize: number): T[] => {
      check(statedSize === codec.size * count && offset + statedSize <= header.total);
      return this.decodeSection(codec, input.subarray(offset, (offset += statedSize)));
    };
    const [behaviour] = section(layout.BehaviourIn, 1, header.behaviour);
    const update = {
      forcesMapping: behaviour?.forcesMapping ?? false,
      pools: section(layout.PoolIn, poolCountOf(parameters), header.pools),
      channels: section(layout.ChannelIn, parameters.voiceCount, header.channels),
      voices: section(layout.VoiceIn, parameters.voiceCount, header.voices),
      effects: section(layout.EffectIn, parameters.effectCount, header.effects),
      mixes: section(layout.MixIn, parameters.submixCount + 1, header.mixes),
      sinks: section(layout.SinkIn, parameters.sinkCount, header.sinks),
    };
    section(layout.Performance, 1, header.performance);
    check(offset === header.total && behaviour?.revision === parameters.revision);
    update.pools.forEach(checkPool);
    checkMixes(update, parameters);
    checkVoices(update);
    check(checkEffects(update.effects, update.mixes));
    checkSinks(update);
    return update;
  }

  private decodeSection<T>(codec: Codec<T>, data: Uint8Array): T[] {
    const before = this.previous.get(codec) as { data: Buffer; records: T[] } | undefined;
    if (before?.data.equals(data)) return before.records;
    const records =
      before?.records.map((record, index) => {
        const [start, end] = [index * codec.size, (index + 1) * codec.size];
        return before.data.compare(data, start, end, start, end) === 0 ? record : decode(codec, data, start);
      }) ?? decodeList(codec, data);
    this.previous.set(codec, { data: Buffer.from(data), records });
    return records;
  }
}
