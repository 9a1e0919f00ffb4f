// The form of sound in this sysmodule: 48 kHz, as floats on the scale of 16-bit PCM. A count is of samples in each
// channel, and a position is a count since the console started.
import { SECOND } from '#horizon/time';

export const SAMPLE_RATE = 48_000;
export const STEREO = 2;
export const SURROUND = 6;
export const FULL_SCALE = 0x8000;
export const PCM_SIZE = Int16Array.BYTES_PER_ELEMENT;

/** The most that a stream handles in one step: 100 ms. */
export const MAX_BLOCK = 4_800;

/** The weights of the front, centre, low-frequency and back channels in a stereo downmix. */
export const DEFAULT_DOWNMIX = [1, 0.707, 0.251, 0.707];

// 62,500 ns are exactly 3 samples.
const CYCLE_NS = SECOND / 16_000;
const CYCLE_SAMPLES = 3;

export function samplesIn(ns: number): number {
  return Math.floor(ns / CYCLE_NS) * CYCLE_SAMPLES + Math.floor(((ns % CYCLE_NS) * CYCLE_SAMPLES) / CYCLE_NS);
}

/** The first nanosecond by which a position is reached. */
export function timeOf(position: number): number {
  const [cycles, rest] = [Math.floor(position / CYCLE_SAMPLES), position % CYCLE_SAMPLES];
  return cycles * CYCLE_NS + Math.ceil((rest * CYCLE_NS) / CYCLE_SAMPLES);
}

/** Rounds and saturates. NaN becomes 0. */
export function toPcm(sample: number): number {
  return Math.floor(Math.max(-FULL_SCALE, Math.min(FULL_SCALE - 1, sample)) + 0.5) | 0;
}

export function bytesOf(samples: Int16Array | Int32Array): Uint8Array {
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}

/** The weight of each channel on the left and on the right. 5.1 is in the order L, R, C, LFE, back L, back R. */
export function stereoWeights(channelCount: number, downmix: readonly number[] = DEFAULT_DOWNMIX): [number, number][] {
  const [front = 0, centre = 0, lowFrequency = 0, back = 0] = downmix;
  if (channelCount === 1) return [[1, 1]];
  // prettier-ignore
  if (channelCount === SURROUND) {
    return [[front, 0], [0, front], [centre, centre], [lowFrequency, lowFrequency], [back, 0], [0, back]];
  }
  return Array.from({ length: channelCount }, (_, channel) => {
    if (channel >= STEREO) return [centre, centre];
    return channel === 0 ? [1, 0] : [0, 1];
  });
}

/** Both are interleaved. */
export function toStereo(samples: ArrayLike<number>, channelCount: number): Float32Array {
  const count = Math.floor(samples.length / channelCount);
  const stereo = new Float32Array(count * STEREO);
  stereoWeights(channelCount).forEach(([left, right], channel) => {
    for (let index = 0; index < count; index++) {
      const sample = samples[index * channelCount + channel] ?? 0;
      add(stereo, index * STEREO, sample * left);
      add(stereo, index * STEREO + 1, sample * right);
    }
  });
  return stereo;
}

export function add(samples: Float32Array, index: number, value: number): void {
  samples[index] = (samples[index] ?? 0) + value;
}
