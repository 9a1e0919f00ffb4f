import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../harness/atoll';
import { expectChecksPass, runGuest } from '../harness/guests';
import { rms, samplesOf, sox } from './signal';

const NEVER = 0xffffffff;

/** The packets of an Ogg file. A segment of 255 bytes is continued by the next. */
function packetsOf(ogg: Buffer) {
  const packets = [Buffer.alloc(0)];
  for (let at = 0; at < ogg.length;) {
    const sizes = ogg.subarray(at + 27, at + 27 + ogg[at + 26]!);
    at += 27 + sizes.length;
    for (const size of sizes) {
      packets.push(Buffer.concat([packets.pop()!, ogg.subarray(at, (at += size))]));
      if (size < 255) packets.push(Buffer.alloc(0));
    }
  }
  return packets.slice(0, -1);
}

function encode(channels: number, flags: string) {
  const sounds = ['sine 200-4000', 'pinknoise', 'square 330', 'sine 60', 'pluck 440', 'saw 1000'].slice(0, channels);
  const wav = sox(...`-R -n -r 48000 -b 16 -c ${channels} -t wav - synth 0.5 ${sounds.join(' ')} vol 0.9`.split(' '));
  const ogg = execFileSync('opusenc', ['--quiet', '--ignorelength', ...flags.split(' '), '-', '-'], {
    input: wav,
    stdio: 'pipe',
  });
  const [head, , ...packets] = packetsOf(ogg);
  const layout = channels > 2 ? [head![19]!, head![20]!] : [1, channels - 1];
  return { channels, layout, mapping: channels > 2 ? head!.subarray(21) : Buffer.of(0, 1), packets };
}

function job(file: ReturnType<typeof encode>, rate: number, open: number, decode: number, resetAt = NEVER) {
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  return Buffer.concat([
    words(rate, file.channels, ...file.layout, Number(open >= 4), 0),
    Buffer.concat([file.mapping], 0x100),
    words(open, decode, file.packets.length, resetAt),
    ...file.packets.flatMap((packet) => [words(packet.length, 0).swap32(), packet]),
  ]);
}

test("hwopus gives libopus's own samples for files from opusenc, and refuses what is wrong", async () => {
  const speech = encode(1, '--bitrate 12');
  const music = encode(2, '--bitrate 96 --framesize 10');
  const long = encode(2, '--bitrate 48 --framesize 60');
  const surround = encode(6, '--bitrate 256');
  const jobs = Buffer.concat([
    ...[8000, 12_000, 16_000, 24_000, 48_000].flatMap((rate) => [job(speech, rate, 0, 0), job(music, rate, 0, 4)]),
    job(music, 48_000, 0, 6, 20),
    job(long, 48_000, 4, 8, 3),
    job(music, 48_000, 2, 2),
    job(surround, 16_000, 2, 5),
    job(surround, 48_000, 2, 7, 11),
    job(surround, 48_000, 6, 9),
  ]);
  const reference = path.join(scratch(), 'reference');
  execFileSync('gcc', [path.join(import.meta.dirname, 'opus-reference.c'), '-o', reference, '-lopus']);
  const expected = execFileSync(reference, { input: jobs, maxBuffer: 1 << 24 });
  expect(rms([...samplesOf(expected)])).toBeGreaterThan(5000);

  const run = await runGuest('test/audio/opus.c', { sd: { jobs, pcm: '' } });
  expectChecksPass(run);
  const decoded = readFileSync(path.join(run.card, 'pcm'));
  expect([decoded.length, decoded.findIndex((byte, at) => byte !== expected[at])]).toEqual([expected.length, -1]);
  expect(existsSync(run.file('audio.wav'))).toBe(false);
});
