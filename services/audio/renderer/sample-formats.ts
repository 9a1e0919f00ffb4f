// How the samples of a wave buffer lie in memory, and their decoding.
import { decode, viewOf } from '#horizon/binary/codec';
import { SampleFormat } from '#horizon/sysmodules/audio/streams';
import { AdpcmCoefficients, AdpcmContext } from '#horizon/sysmodules/audio/update';
import { FULL_SCALE, PCM_SIZE, toPcm } from '../samples';

export interface Format {
  sampleFormat: number;
  channelCount: number;
}

/** A run of samples from one wave buffer. */
export interface Piece {
  start: number;
  count: number;
  /** The bytes of `byteRange(start, count)`. */
  data: Uint8Array;
  /** The ADPCM history to go on from, where the piece starts a buffer that has one. */
  context?: Uint8Array | undefined;
}

const FLOAT_SIZE = Float32Array.BYTES_PER_ELEMENT;
/** A frame is a header byte and 14 samples of 4 bits. */
const ADPCM_FRAME_SIZE = 8;
const ADPCM_FRAME_SAMPLES = 14;
const ADPCM_FRACTION_BITS = 11;

export function byteRange({ sampleFormat, channelCount }: Format, start: number, count: number): [number, number] {
  if (sampleFormat !== SampleFormat.Adpcm) {
    const frameSize = channelCount * (sampleFormat === SampleFormat.PcmFloat ? FLOAT_SIZE : PCM_SIZE);
    return [start * frameSize, count * frameSize];
  }
  const offset = Math.floor(start / ADPCM_FRAME_SAMPLES) * ADPCM_FRAME_SIZE;
  const [frames, rest] = [Math.floor((start + count) / ADPCM_FRAME_SAMPLES), (start + count) % ADPCM_FRAME_SAMPLES];
  return [offset, frames * ADPCM_FRAME_SIZE + (rest === 0 ? 0 : 1 + Math.ceil(rest / 2)) - offset];
}

/** Writes one channel of a PCM piece. */
export function decodePcm(
  format: Format,
  { data, count }: Piece,
  channel: number,
  out: Float32Array,
  at: number,
): void {
  const view = viewOf(data);
  const { channelCount } = format;
  if (format.sampleFormat === SampleFormat.PcmInt16) {
    for (let index = 0; index < count; index++) {
      out[at + index] = view.getInt16((index * channelCount + channel) * PCM_SIZE, true);
    }
    return;
  }
  for (let index = 0; index < count; index++) {
    out[at + index] = toPcm(view.getFloat32((index * channelCount + channel) * FLOAT_SIZE, true) * (FULL_SCALE - 1));
  }
}

/** The ADPCM of Nintendo's DSPs: a frame's header picks a scale, and one of eight pairs of prediction coefficients. */
export class AdpcmDecoder {
  private coefficients: number[] = [];
  private history = { previous: 0, beforePrevious: 0 };

  setCoefficients(data: Uint8Array): void {
    this.coefficients = decode(AdpcmCoefficients, data);
  }

  decode({ start, count, data, context }: Piece, out: Float32Array, at: number): void {
    let { previous, beforePrevious } = context ? decode(AdpcmContext, context) : this.history;
    const skipped = start % ADPCM_FRAME_SAMPLES;
    for (let index = 0; index < count; index++) {
      const frame = Math.floor((skipped + index) / ADPCM_FRAME_SAMPLES) * ADPCM_FRAME_SIZE;
      const place = (skipped + index) % ADPCM_FRAME_SAMPLES;
      const header = data[frame] ?? 0;
      const pair = ((header >> 4) & 7) * 2;
      const residual = ((data[frame + 1 + (place >> 1)] ?? 0) << (place % 2 === 0 ? 24 : 28)) >> 28;
      const predicted = (this.coefficients[pair] ?? 0) * previous + (this.coefficients[pair + 1] ?? 0) * beforePrevious;
      beforePrevious = previous;
      previous = toPcm((residual << (header & 0xf)) + predicted / (1 << ADPCM_FRACTION_BITS));
      out[at + index] = previous;
    }
    this.history = { previous, beforePrevious };
  }
}
