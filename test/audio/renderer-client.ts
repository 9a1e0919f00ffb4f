// A client of the renderer's graph whose memory is an array, for tests of the sound itself.
import { decode, decodeList, encode, encodeList, zeroed, type Codec } from '#horizon/binary/codec';
import { KernelResult } from '#horizon/results/kernel';
import { RendererParameters } from '#horizon/sysmodules/audio/renderer';
import * as layout from '#horizon/sysmodules/audio/update';
import { Graph } from '../../services/audio/renderer/graph';
import { Statistics } from '../../services/audio/statistics';
import { channel } from './signal';

export const POOL = { address: 0x1000, size: 0x100000 };

const blank = <T>(codec: Codec<T>, length: number) => Array.from({ length }, () => zeroed(codec));

export class RendererClient {
  readonly memory = new Uint8Array(POOL.address + POOL.size);
  readonly statistics = new Statistics();
  readonly unimplemented: string[] = [];
  readonly pools = blank(layout.PoolIn, 2 + 8 * 4);
  readonly channels = blank(layout.ChannelIn, 8);
  readonly voices = blank(layout.VoiceIn, 8);
  readonly effects = blank(layout.EffectIn, 2);
  readonly mixes = blank(layout.MixIn, 3);
  readonly sinks = blank(layout.SinkIn, 2);
  readonly graph: Graph;
  pinCount = 0;
  private readonly revision: number;
  private free = POOL.address;
  private channelCount = 0;

  constructor({ sampleRate = 48_000, revision = 4, speakers = 2 } = {}) {
    this.revision = Buffer.from(`REV${revision}`).readUInt32LE();
    const counts = { mixBufferCount: 12, submixCount: 2, voiceCount: 8, sinkCount: 2, effectCount: 2 };
    const timing = { sampleRate, sampleCount: sampleRate / 200 };
    const parameters = { ...zeroed(RendererParameters), ...counts, ...timing, revision: this.revision };
    const host = { statistics: this.statistics, reportUnimplemented: (what: string) => this.unimplemented.push(what) };
    this.graph = new Graph(parameters, this.process() as never, host);
    this.pools[0] = { ...POOL, state: layout.PoolState.RequestAttach };
    this.addMix(0, speakers, layout.UNUSED_MIX_ID);
    this.setSink(0, layout.SinkType.Device, layout.DeviceSinkIn, { inputCount: speakers, inputs: [0, 1, 2, 3, 4, 5] });
  }

  store(data: ArrayBufferView) {
    const address = this.free;
    this.memory.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    this.free += Math.ceil(data.byteLength / 64) * 64;
    return { address, size: data.byteLength };
  }

  addMix(id: number, bufferCount: number, destinationMixId: number) {
    return Object.assign(this.mixes[id]!, { isUsed: true, volume: 1, bufferCount, destinationMixId });
  }

  setSink<T>(id: number, type: number, codec: Codec<T>, fields: Partial<T>) {
    this.sinks[id] = { type, isUsed: true, specific: encode(codec, { ...zeroed(codec), ...fields }) };
  }

  /** Works on the first two buffers of the final mix, unless `fields` says otherwise. */
  setEffect<T>(id: number, type: number, codec: Codec<T>, fields: Partial<T>) {
    const specific = encode(codec, { ...zeroed(codec), inputs: [0, 1], outputs: [0, 1], channelCount: 2, ...fields });
    const workBuffer = { workBufferAddress: POOL.address, workBufferSize: 0x1000 };
    return Object.assign(this.effects[id]!, { type, isNew: true, isEnabled: true, ...workBuffer, specific });
  }

  /** Each of its channels goes to the buffer of the same number. */
  addVoice(fields: Partial<layout.VoiceIn> = {}) {
    const voice = this.voices.find(({ isUsed }) => !isUsed)!;
    const defaults = { isUsed: true, isNew: true, sampleFormat: 2, sampleRate: 48_000, channelCount: 1 };
    Object.assign(voice, { ...defaults, pitch: 1, volume: 1, ...fields });
    for (const buffer of voice.waveBuffers) buffer.wasSent = true;
    for (let index = 0; index < voice.channelCount; index++) {
      voice.channelIds[index] = this.channelCount;
      this.channels[this.channelCount++]!.volumes[index] = 1;
    }
    return voice;
  }

  queue(voice: layout.VoiceIn, slot: number, data: ArrayBufferView & { length: number }, fields = {}) {
    const range = { start: 0, end: data.length / voice.channelCount };
    voice.waveBuffers[slot] = { ...zeroed(layout.WaveBufferIn), ...this.store(data), ...range, ...fields };
  }

  play(data: Int16Array | Float32Array, fields: Partial<layout.VoiceIn> = {}, bufferFields = {}) {
    const voice = this.addVoice(fields);
    this.queue(voice, 0, data, bufferFields);
    return voice;
  }

  input() {
    const sections = {
      behaviour: encode(layout.BehaviourIn, { revision: this.revision, forcesMapping: false }),
      pools: encodeList(layout.PoolIn, this.pools),
      channels: encodeList(layout.ChannelIn, this.channels),
      voices: encodeList(layout.VoiceIn, this.voices),
      effects: encodeList(layout.EffectIn, this.effects),
      mixes: encodeList(layout.MixIn, this.mixes),
      sinks: encodeList(layout.SinkIn, this.sinks),
      performance: new Uint8Array(16),
    };
    const body = Buffer.concat(Object.values(sections));
    const sizes = Object.fromEntries(Object.entries(sections).map(([name, data]) => [name, data.length]));
    const header = { ...zeroed(layout.UpdateHeader), ...sizes, revision: this.revision, total: 0x40 + body.length };
    return Buffer.concat([encode(layout.UpdateHeader, header), body]);
  }

  async update() {
    const output = await this.graph.update(this.input(), 0x1000, true);
    const header = decode(layout.UpdateHeader, output);
    let offset = layout.UpdateHeader.size;
    const next = (size: number) => output.subarray(offset, (offset += size));
    decodeList(layout.PoolOut, next(header.pools)).forEach(({ state }, id) => state && (this.pools[id]!.state = state));
    const voices = decodeList(layout.VoiceOut, next(header.voices));
    const effects = decodeList(layout.EffectOut, next(header.effects));
    const sinks = decodeList(layout.SinkOut, next(header.sinks));
    next(header.performance);
    const { errors, errorCount } = decode(layout.BehaviourOut, next(header.behaviour));
    for (const item of [...this.voices, ...this.effects]) item.isNew = false;
    for (const buffer of this.voices.flatMap((voice) => voice.waveBuffers)) buffer.wasSent = true;
    return { voices, effects, sinks, errors: errors.slice(0, errorCount), rest: next(header.frameCount) };
  }

  /** Updates, and then renders frames of 5 ms, at most `blockFrames` at a time. */
  async render(frames: number, blockFrames = frames) {
    await this.update();
    const samples: number[] = [];
    for (let done = 0; done < frames; done = samples.length / 480) {
      samples.push(...(await this.graph.render(Math.min(blockFrames, frames - done))));
    }
    return { left: channel(samples, 0), right: channel(samples, 1) };
  }

  private process() {
    const pin = async (address: number, size: number) => {
      if (address + size > this.memory.length) throw KernelResult.InvalidCurrentMemory;
      const pinned = this.memory.subarray(address, address + size);
      this.pinCount++;
      return {
        read: async (offset: number, length: number) => {
          if (offset + length > size) throw new Error('a read outside the pool');
          return pinned.slice(offset, offset + length);
        },
        write: (offset: number, data: Uint8Array) => pinned.set(data, offset),
        close: () => this.pinCount--,
      };
    };
    return { pin, close: () => undefined };
  }
}
