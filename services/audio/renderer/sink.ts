import { decode } from '#horizon/binary/codec';
import { CircularSinkIn, DeviceSinkIn, MAX_CHANNELS, SinkType, type SinkIn } from '#horizon/sysmodules/audio/update';
import type { Region } from '../guest-memory';
import { bytesOf, PCM_SIZE, stereoWeights, toPcm } from '../samples';
import { mixInto } from './block';
import type { Mix } from './mix';
import type { Pools } from './pools';

/** The buffers of the final mix that a sink takes; undefined if it is malformed. */
export function sinkInputs({ type, specific }: SinkIn): number[] | undefined {
  if (type !== SinkType.Device && type !== SinkType.CircularBuffer) return undefined;
  const { inputs, inputCount } =
    type === SinkType.Device ? decode(DeviceSinkIn, specific) : decode(CircularSinkIn, specific);
  return inputCount <= MAX_CHANNELS ? inputs.slice(0, inputCount) : undefined;
}

/** Where the final mix goes: to the speakers, or into a ring in the client's memory. */
export class Sink {
  /** Of the ring, in bytes. */
  writeOffset = 0;
  ring: Region | undefined;
  private ringSize = 0;
  private inputs: number[] = [];
  private weights: [number, number][] = [];

  update(settings: SinkIn, pools: Pools): void {
    const type = settings.isUsed ? settings.type : undefined;
    this.inputs = sinkInputs(settings) ?? [];
    this.weights = [];
    this.ring = undefined;
    if (type === SinkType.Device) {
      const { hasDownmix, downmix } = decode(DeviceSinkIn, settings.specific);
      this.weights = stereoWeights(this.inputs.length, hasDownmix ? downmix : undefined);
    } else if (type === SinkType.CircularBuffer) {
      const { address, size } = decode(CircularSinkIn, settings.specific);
      this.ring = pools.find(address, size);
      this.ringSize = size;
    }
    if (!this.ring) this.writeOffset = 0;
  }

  /** Adds to the two speakers' samples. */
  play(mix: Mix, count: number, speakers: Float32Array[]): void {
    this.weights.forEach((weights, channel) => {
      const samples = mix.buffers[this.inputs[channel] ?? 0];
      if (samples) speakers.forEach((into, side) => mixInto(into, samples, count, mix.volume * (weights[side] ?? 0)));
    });
  }

  /** The ring holds 16-bit samples: a frame of each channel in turn. */
  record(mix: Mix, count: number, frameLength: number): void {
    const size = frameLength * PCM_SIZE;
    if (!this.ring || size > this.ringSize) return;
    for (let start = 0; start < count; start += frameLength) {
      for (const input of this.inputs) {
        if (this.writeOffset + size > this.ringSize) this.writeOffset = 0;
        const samples = mix.buffers[input]?.subarray(start, start + frameLength) ?? [];
        this.ring.write(this.writeOffset, bytesOf(Int16Array.from(samples, (sample) => toPcm(sample * mix.volume))));
        this.writeOffset = (this.writeOffset + size) % this.ringSize;
      }
    }
  }
}
