import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { WavReader } from '#horizon/formats/wav';
import { Microphone } from '../../services/audio/streams/microphone';
import { channel, measure, readWav, rms, sox } from './signal';

const folder = mkdtempSync(path.join(tmpdir(), 'atoll-microphone-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Half a second at half of full scale. `tones` has a frequency for each channel. */
function record(format: string, tones = [1000, 2500], extension = 'wav') {
  const file = path.join(folder, `sound.${extension}`);
  const sines = tones.flatMap((frequency) => ['sine', frequency]);
  const rate = /-r (\d+)/.exec(format)?.[1] ?? 48_000;
  sox('-r', rate, '-n', '-c', tones.length, ...format.split(' '), file, 'synth', 0.5, ...sines, 'vol', 0.5);
  return file;
}

/** Records 0.6 s in uneven steps. */
function hear(file: string) {
  const microphone = new Microphone(file);
  const samples = [];
  for (let position = 0; position < 28_800; position += 1800) samples.push(...microphone.read(777 + position, 1800));
  microphone.close();
  return samples;
}

function open(data: Uint8Array) {
  return new WavReader((into, offset) => Buffer.from(data.subarray(offset)).copy(into), data.length);
}

test.for([
  ['-r 8000 -b 8', 120],
  ['-r 8000 -e mu-law', 250],
  ['-r 8000 -e a-law', 250],
  ['-r 11025 -b 16', 10],
  ['-r 22050 -b 16 -B', 10],
  ['-r 44100 -b 24', 10],
  ['-r 48000 -b 32', 1],
  ['-r 96000 -b 32 -e float', 10],
  ['-r 192000 -b 64 -e float', 10],
] as const)('%s is converted', ([format, allowedNoise]) => {
  const samples = hear(record(format));
  [1000, 2500].forEach((frequency, side) => {
    const { amplitude, noise } = measure(channel(samples, side).slice(2400, 21_600), frequency);
    expect(Math.abs(amplitude / 16_384 - 1)).toBeLessThan(0.01);
    expect(noise).toBeLessThan(allowedNoise);
  });
  expect(rms(samples.slice(2 * 24_200))).toBe(0);
});

test.for(['-b 16', '-e mu-law', '-e a-law', '-b 8'])('%s at 48 kHz has the very samples that SoX reads', (format) => {
  const file = record(format);
  expect(hear(file).slice(0, 48_000)).toEqual([...readWav(file)]);
});

test('what lies above 24 kHz is filtered out, not folded down', () => {
  expect(rms(hear(record('-r 96000 -b 16', [30_000])).slice(4800, 40_000))).toBeLessThan(10);
});

test('mono is heard on both sides, and so is the centre of 5.1', () => {
  const levels = (file: string) =>
    [0, 1].map((side) => Math.round(measure(channel(hear(file), side).slice(0, 24_000), 700).amplitude / 163.84));
  expect(levels(record('-b 16', [700]))).toEqual([100, 100]);
  expect(levels(record('-b 16', [100, 200, 700, 50, 300, 400]))).toEqual([71, 71]);
});

test('other chunks, a size left open by a streaming recorder and a cut-off end are all read', () => {
  const file = readFileSync(record('-b 16'));
  const note = Buffer.from('LIST\x03\0\0\0abc\0', 'latin1');
  const withNotes = open(Buffer.concat([file.subarray(0, 12), note, file.subarray(12), note]));
  expect([withNotes.length, withNotes.samples(5, 9)]).toEqual([24_000, open(file).samples(5, 9)]);
  for (const byte of [0, 0xff]) expect(open(Buffer.from(file).fill(byte, 40, 44)).length).toBe(24_000);
  expect(open(file.subarray(0, 44 + 403)).length).toBe(100);
});

test('a file that cannot be read is refused with the cause', () => {
  const refusal = (file: string) => expect(() => open(readFileSync(file)));
  refusal(record('-e ima-adpcm')).toThrow('holds IMA ADPCM; save it as PCM or floating point');
  refusal(record('-b 16', [440], 'flac')).toThrow('is a FLAC file, not a WAV file');
  refusal(record('-b 16', [440], 'aiff')).toThrow('is an AIFF file');
  const file = record('-b 16');
  const good = readFileSync(file);
  const damaged: [Uint8Array, string][] = [
    [Buffer.alloc(0), 'is empty'],
    [Buffer.from('hello'), 'is not a WAV file'],
    [good.subarray(0, 30), 'its format is incomplete'],
    [good.subarray(0, 38), 'it has no "data" chunk'],
    [Buffer.from(good).fill(0, 22, 24), 'has 0 channels'],
    [Buffer.from(good).fill(0, 24, 28), 'has a rate of 0 Hz'],
  ];
  for (const [data, cause] of damaged) {
    writeFileSync(file, data);
    refusal(file).toThrow(cause);
  }
});
