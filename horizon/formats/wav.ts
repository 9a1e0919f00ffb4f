// RIFF WAVE files, read in pieces so that a long one costs no memory.
import { encode, s16, string, u16, u32, viewOf } from '../binary/codec';
import { struct } from '../binary/struct';

/** The file is not sound that can be read. The message completes "FILE ...". */
export class WavError extends Error {}

/** Fills `data` from a place in the file, and returns how many bytes there were. */
export type ReadInto = (data: Uint8Array, offset: number) => number;
type ReadRange = (offset: number, size: number) => Uint8Array;

/** Gives a sample from -1 to 1. */
type SampleReader = (view: DataView, offset: number, isLittleEndian: boolean) => number;

const Encoding = { Pcm: 1, Float: 3, ALaw: 6, MuLaw: 7, Extensible: 0xfffe } as const;
const COMPRESSIONS: Record<number, string> = { 2: 'ADPCM', 0x11: 'IMA ADPCM', 0x31: 'GSM', 0x55: 'MP3' };
const OTHER_FORMATS = {
  OggS: 'an Ogg',
  fLaC: 'a FLAC',
  ID3: 'an MP3',
  FORM: 'an AIFF',
  caff: 'a CAF',
  riff: 'a Wave64',
};

const RIFF_HEADER_SIZE = 12;
const CHUNK_HEADER_SIZE = 8;
const FORMAT_SIZE = 16;
const SUBFORMAT_OFFSET = 24;
const MIN_RATE = 1_000;
const MAX_RATE = 768_000;
const MAX_CHANNELS = 64;
const MAX_CHUNKS = 1000;

/** G.711 codes are a sign, three bits of exponent and four of mantissa. */
function expandALaw(byte: number): number {
  const code = byte ^ 0x55;
  const [exponent, step] = [(code >> 4) & 7, ((code & 0xf) << 4) + 8];
  const magnitude = exponent === 0 ? step : (step + 0x100) << (exponent - 1);
  return code & 0x80 ? magnitude : -magnitude;
}

function expandMuLaw(byte: number): number {
  const code = ~byte;
  const magnitude = ((((code & 0xf) << 3) + 0x84) << ((code >> 4) & 7)) - 0x84;
  return code & 0x80 ? -magnitude : magnitude;
}

/** By encoding and bytes per sample. */
const READERS: Record<string, SampleReader> = {
  [`${Encoding.Pcm}/1`]: (view, at) => (view.getUint8(at) - 0x80) / 2 ** 7,
  [`${Encoding.Pcm}/2`]: (view, at, little) => view.getInt16(at, little) / 2 ** 15,
  [`${Encoding.Pcm}/3`]: (view, at, little) =>
    (view.getInt16(little ? at + 1 : at, little) * 0x100 + view.getUint8(little ? at : at + 2)) / 2 ** 23,
  [`${Encoding.Pcm}/4`]: (view, at, little) => view.getInt32(at, little) / 2 ** 31,
  [`${Encoding.Float}/4`]: (view, at, little) => view.getFloat32(at, little),
  [`${Encoding.Float}/8`]: (view, at, little) => view.getFloat64(at, little),
  [`${Encoding.ALaw}/1`]: (view, at) => expandALaw(view.getUint8(at)) / 2 ** 15,
  [`${Encoding.MuLaw}/1`]: (view, at) => expandMuLaw(view.getUint8(at)) / 2 ** 15,
};

function tagAt(data: Uint8Array, offset: number): string {
  return String.fromCharCode(...data.subarray(offset, offset + 4));
}

function checkSignature(head: Uint8Array): void {
  if (head.length === 0) throw new WavError('is empty');
  if (['RIFF', 'RIFX', 'RF64'].includes(tagAt(head, 0)) && tagAt(head, 8) === 'WAVE') return;
  const other = Object.entries(OTHER_FORMATS).find(([magic]) => tagAt(head, 0).startsWith(magic));
  throw new WavError(other ? `is ${other[1]} file, not a WAV file` : 'is not a WAV file: it has no RIFF WAVE header');
}

function findChunk(read: ReadRange, tag: string, isLittleEndian: boolean): { offset: number; size: number } {
  for (let offset = RIFF_HEADER_SIZE, seen = 0; seen < MAX_CHUNKS; seen++) {
    const header = read(offset, CHUNK_HEADER_SIZE);
    if (header.length < CHUNK_HEADER_SIZE) break;
    const size = viewOf(header).getUint32(4, isLittleEndian);
    offset += CHUNK_HEADER_SIZE;
    if (tagAt(header, 0) === tag) return { offset, size };
    offset += size + (size % 2);
  }
  throw new WavError(`is cut short or damaged: it has no "${tag}" chunk`);
}

export class WavReader {
  readonly sampleRate: number;
  readonly channelCount: number;
  /** Samples in each channel. */
  readonly length: number;
  private readonly read: ReadRange;
  private readonly isLittleEndian: boolean;
  private readonly sampleSize: number;
  private readonly dataOffset: number;
  private readonly readSample: SampleReader;

  /** Throws a WavError. */
  constructor(readInto: ReadInto, fileSize: number) {
    const read: ReadRange = (this.read = (offset, size) => {
      const data = new Uint8Array(size);
      return data.subarray(0, readInto(data, offset));
    });
    const head = read(0, RIFF_HEADER_SIZE);
    checkSignature(head);
    const little = (this.isLittleEndian = tagAt(head, 0) !== 'RIFX');
    const formatChunk = findChunk(read, 'fmt ', little);
    const format = viewOf(read(formatChunk.offset, Math.min(formatChunk.size, SUBFORMAT_OFFSET + 2)));
    if (format.byteLength < FORMAT_SIZE) throw new WavError('is cut short or damaged: its format is incomplete');

    let encoding = format.getUint16(0, little);
    if (encoding === Encoding.Extensible && format.byteLength === SUBFORMAT_OFFSET + 2) {
      encoding = format.getUint16(SUBFORMAT_OFFSET, little);
    }
    this.channelCount = format.getUint16(2, little);
    this.sampleRate = format.getUint32(4, little);
    if (this.channelCount < 1 || this.channelCount > MAX_CHANNELS) {
      throw new WavError(`has ${this.channelCount} channels; 1 to ${MAX_CHANNELS} can be read`);
    }
    if (this.sampleRate < MIN_RATE || this.sampleRate > MAX_RATE) {
      throw new WavError(`has a rate of ${this.sampleRate} Hz; ${MIN_RATE} to ${MAX_RATE} Hz can be read`);
    }
    const frameSize = format.getUint16(12, little);
    this.sampleSize = frameSize / this.channelCount;
    const reader = READERS[`${encoding}/${this.sampleSize}`];
    if (!reader) {
      const name = COMPRESSIONS[encoding] ?? `encoding ${encoding} with ${this.sampleSize * 8} bits`;
      throw new WavError(`holds ${name}; save it as PCM or floating point`);
    }
    this.readSample = reader;

    // A recorder that streams leaves the size at 0 or at its maximum, as does RF64.
    const data = findChunk(read, 'data', little);
    this.dataOffset = data.offset;
    this.length = Math.floor(Math.min(data.size || Infinity, fileSize - data.offset) / frameSize);
  }

  /** Interleaved samples from -1 to 1. Before the start and after the end there is silence. */
  samples(start: number, count: number): Float32Array {
    const { channelCount, sampleSize } = this;
    const samples = new Float32Array(count * channelCount);
    const [first, end] = [Math.max(start, 0), Math.min(start + count, this.length)];
    if (first >= end) return samples;
    const frameSize = channelCount * sampleSize;
    const view = viewOf(this.read(this.dataOffset + first * frameSize, (end - first) * frameSize));
    let index = (first - start) * channelCount;
    for (let at = 0; at + sampleSize <= view.byteLength; at += sampleSize) {
      samples[index++] = Math.max(-1, Math.min(1, this.readSample(view, at, this.isLittleEndian) || 0));
    }
    return samples;
  }
}

const Tag = string(4);
const Header = struct({
  riff: Tag,
  riffSize: u32,
  wave: Tag,
  format: Tag,
  formatSize: u32,
  encoding: u16,
  channelCount: u16,
  sampleRate: u32,
  byteRate: u32,
  frameSize: u16,
  bits: u16,
  data: Tag,
  dataSize: u32,
});

export const WAV_HEADER_SIZE = Header.size;
export const MAX_WAV_DATA_SIZE = 2 ** 32 - 2 * Header.size;

/** The header of a file of 16-bit PCM. */
export function wavHeader(sampleRate: number, channelCount: number, dataSize: number): Uint8Array {
  const frameSize = channelCount * s16.size;
  return encode(Header, {
    ...{ riff: 'RIFF', riffSize: Header.size - CHUNK_HEADER_SIZE + dataSize, wave: 'WAVE' },
    ...{ format: 'fmt ', formatSize: FORMAT_SIZE, encoding: Encoding.Pcm, channelCount, sampleRate },
    ...{ byteRate: sampleRate * frameSize, frameSize, bits: 16, data: 'data', dataSize },
  });
}
