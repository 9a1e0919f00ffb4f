import type { Result } from '#horizon/result';
import { CodecResult } from '#horizon/results/codec';
import { loadAddon } from '#mesh/installation';
import type { Layout } from './layout';

/** native/opus.cpp. A negative number is an error. */
interface Addon {
  create(sampleRate: number, streams: number, stereoStreams: number, mapping: Uint8Array): Uint8Array | number;
  decode(state: Uint8Array, packet: Uint8Array, pcm: Int16Array, channelCount: number): number;
  reset(state: Uint8Array): void;
}

const RESULT_OF_ERROR = new Map([
  [-1, CodecResult.OpusBadArgument],
  [-2, CodecResult.BufferTooSmall],
  [-4, CodecResult.OpusInvalidPacket],
]);

function resultOf(error: number): Result {
  return RESULT_OF_ERROR.get(error) ?? CodecResult.OpusInternalError;
}

export class LibopusDecoder {
  private readonly addon = loadAddon('opus') as Addon;
  private readonly state: Uint8Array;
  readonly channelCount: number;

  constructor({ sampleRate, streamCount, stereoStreamCount, channelMapping }: Layout) {
    const state = this.addon.create(sampleRate, streamCount, stereoStreamCount, channelMapping);
    if (typeof state === 'number') throw resultOf(state);
    this.state = state;
    this.channelCount = channelMapping.length;
  }

  /** Returns interleaved samples, at most `capacity` in each channel. */
  decode(packet: Uint8Array, capacity: number): Int16Array {
    if (capacity === 0) throw CodecResult.BufferTooSmall;
    const pcm = new Int16Array(capacity * this.channelCount);
    const count = this.addon.decode(this.state, packet, pcm, this.channelCount);
    if (count < 0) throw resultOf(count);
    return pcm.subarray(0, count * this.channelCount);
  }

  reset(): void {
    this.addon.reset(this.state);
  }
}
