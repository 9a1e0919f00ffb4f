import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { WavReader } from '#horizon/formats/wav';
import { FULL_SCALE, SAMPLE_RATE, STEREO, toStereo } from '../samples';

/** The zero crossings of the resampling filter on each side of its centre. */
const LOBES = 16;
/** The part of the lower Nyquist frequency that the filter passes. */
const BANDWIDTH = 0.92;
const TABLE_STEPS = 4096;

/** One side of a sinc under a Blackman window. */
function filterTable(): Float32Array {
  return Float32Array.from({ length: LOBES * TABLE_STEPS + 1 }, (_, step) => {
    const angle = (Math.PI * step) / TABLE_STEPS;
    const window = 0.42 + 0.5 * Math.cos(angle / LOBES) + 0.08 * Math.cos((2 * angle) / LOBES);
    return step === 0 ? 1 : (window * Math.sin(angle)) / angle;
  });
}

/** Plays a WAV file once, from the moment that a program first records. */
export class Microphone {
  /** Makes the input count as plugged in although there is no file. */
  isForced = false;
  private playing: { file: number; wav: WavReader; start: number } | undefined;
  private filter: Float32Array | undefined;

  constructor(private readonly path = '') {}

  get isConnected(): boolean {
    return this.path !== '' || this.isForced;
  }

  /** Interleaved stereo. */
  read(position: number, count: number): Float32Array {
    if (!this.path) return new Float32Array(count * STEREO);
    const { wav, start } = (this.playing ??= { ...this.open(), start: position });
    const isNative = wav.sampleRate === SAMPLE_RATE;
    const samples = isNative ? stereoOf(wav, position - start, count) : this.resample(wav, position - start, count);
    return samples.map((sample) => sample * FULL_SCALE);
  }

  close(): void {
    if (this.playing) closeSync(this.playing.file);
  }

  private open(): { file: number; wav: WavReader } {
    const file = openSync(this.path, 'r');
    const wav = new WavReader((data, offset) => readSync(file, data, 0, data.length, offset), fstatSync(file).size);
    return { file, wav };
  }

  private resample(wav: WavReader, offset: number, count: number): Float32Array {
    const filter = (this.filter ??= filterTable());
    const ratio = wav.sampleRate / SAMPLE_RATE;
    const cutoff = BANDWIDTH * Math.min(1, 1 / ratio);
    const reach = LOBES / cutoff;
    const first = Math.floor(offset * ratio - reach);
    const source = stereoOf(wav, first, Math.ceil(count * ratio + 2 * reach) + 1);
    const samples = new Float32Array(count * STEREO);
    for (let index = 0; index < count; index++) {
      const centre = (offset + index) * ratio - first;
      let [left, right] = [0, 0];
      for (let tap = Math.ceil(centre - reach); tap < centre + reach; tap++) {
        const weight = cutoff * (filter[Math.round(Math.abs(tap - centre) * cutoff * TABLE_STEPS)] ?? 0);
        left += weight * (source[tap * STEREO] ?? 0);
        right += weight * (source[tap * STEREO + 1] ?? 0);
      }
      samples[index * STEREO] = left;
      samples[index * STEREO + 1] = right;
    }
    return samples;
  }
}

function stereoOf(wav: WavReader, start: number, count: number): Float32Array {
  return toStereo(wav.samples(start, count), wav.channelCount);
}
