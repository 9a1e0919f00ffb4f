import { MAX_BLOCK, SAMPLE_RATE, STEREO, toPcm } from '../samples';
import { HISTORY, Resampler, stepOf } from './resampler';

class Speaker {
  readonly source = new Float32Array(HISTORY + MAX_BLOCK);
  readonly samples = this.source.subarray(HISTORY);
  readonly resampler = new Resampler();
}

/** What a renderer's device sinks add up to. */
export class Speakers {
  private readonly sides = [new Speaker(), new Speaker()];
  private readonly upsampled = new Float32Array(MAX_BLOCK);
  /** Left and right, at the renderer's rate. */
  readonly channels: Float32Array[] = this.sides.map(({ samples }) => samples);

  constructor(private readonly sampleRate: number) {}

  /** Empties the channels into interleaved stereo at 48 kHz, clipped to 16 bits. */
  take(count: number): Float32Array {
    const length = (count * SAMPLE_RATE) / this.sampleRate;
    const stereo = new Float32Array(length * STEREO);
    this.sides.forEach(({ source, samples, resampler }, side) => {
      const isNative = this.sampleRate === SAMPLE_RATE;
      if (!isNative) resampler.process(source, stepOf(this.sampleRate, SAMPLE_RATE), this.upsampled, length);
      const from = isNative ? samples : this.upsampled;
      for (let index = 0; index < length; index++) stereo[index * STEREO + side] = toPcm(from[index] ?? 0);
      samples.fill(0, 0, count);
    });
    return stereo;
  }
}
