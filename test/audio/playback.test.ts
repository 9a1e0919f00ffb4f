import { closeSync, openSync, readFileSync, readSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { atoll, scratch, type Run } from '../harness/atoll';
import { expectChecksPass, NXJS, runGuest, startScript } from '../harness/guests';
import { channel, measure, readWav, rms, runsOf, sox } from './signal';

/** The stretches of one level in a run's sound, as "left,right", and their lengths. */
function levelsOf(run: Run) {
  const samples = readWav(run.file('audio.wav'));
  const right = channel(samples, 1);
  const runs = runsOf(channel(samples, 0).map((left, i) => `${left},${right[i]}`));
  return { levels: runs.map(({ value }) => value), lengths: runs.map(({ length }) => length) };
}

test('audout plays its buffers to the sample, and the same on every run', async () => {
  const run = await runGuest('test/audio/playback.c');
  expectChecksPass(run);
  const { levels, lengths } = levelsOf(run);
  expect(levels.join(' ')).toBe('0,0 1,-1 2,-2 3,-3 0,0 4,-4 0,0 100,100 808,7879 100,100');
  expect([...lengths.slice(1, 4), lengths[8], lengths[7]! + lengths[9]!]).toEqual([1000, 777, 12_345, 960, 3840]);
  expect(Math.abs(lengths[0]! - Number(/started at (\d+)/.exec(run.log)![1]))).toBeLessThan(3);
  expect(run.result.reports.audio).toMatchObject({ underruns: 1, underrunMs: expect.closeTo(lengths[4]! / 48, 2) });

  const again = await runGuest('test/audio/playback.c');
  expect(readFileSync(again.file('audio.wav')).equals(readFileSync(run.file('audio.wav')))).toBe(true);
  expect(again.result.digest).toBe(run.result.digest);
});

test('every volume, mute and suspension changes what is heard', async () => {
  const run = await runGuest('test/audio/controls.c', { input: 'at 1s dock' });
  expectChecksPass(run);
  const full = '10000,2000';
  expect(levelsOf(run).levels).toEqual([
    ...['0,0', full, '5000,1000', full],
    // audctl: 6 dB less, the TV, muted, the speakers again, mono, the master volume.
    ...['5012,1002', full, '0,0', full, '6000,6000', full, '2500,500', full],
    // codecctl: 12 dB less, asleep.
    ...['2512,502', '0,0', full],
    // The applet ports: a volume, suspension, and a fade back in.
    ...['7500,1500', '0,0', '2500,500', '5000,1000', '7500,1500', full],
    // The program's volume for the speakers, and the dock.
    ...['1000,200', '0,0'],
  ]);
});

test('audin hears the microphone file, and audrec the final mix', async () => {
  const file = path.join(scratch(), 'voice.wav');
  sox('-r', 48_000, '-n', '-c', 2, '-b', 16, file, 'synth', 1, 'sine', 440, 0, 25, 'pinknoise', 'vol', 0.4);
  const run = await runGuest('test/audio/capture.c', { flags: ['--microphone', file] });
  expectChecksPass(run);
  const played = readWav(run.file('audio.wav')).subarray(-24_000);
  expect(played).toEqual(
    readWav(file)
      .map((sample) => 2 * sample)
      .subarray(0, 24_000),
  );
});

test('a microphone file that cannot be used stops the run, with the cause', async () => {
  const folder = scratch({ 'song.wav': 'OggS and so on' });
  const causes = {
    'song.wav': 'is an Ogg file, not a WAV',
    'gone.wav': 'cannot be read: no such file',
    '.': 'is not a file',
  };
  for (const [name, cause] of Object.entries(causes)) {
    const { exitCode, stderr } = await atoll('run', NXJS, '--microphone', path.join(folder, name));
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining(`${path.join(folder, name)} ${cause}`)]);
  }
});

test("the renderer keeps to the guest's clock", async () => {
  const run = await runGuest('test/audio/renderer.c');
  expectChecksPass(run);
  const { levels, lengths } = levelsOf(run);
  expect([levels.join(' '), lengths[1]]).toEqual(['0,0 5000,5000 7000,7000 0,0 7000,7000', 11 * 240]);
  expect(run.result.reports.audio).toMatchObject({ underruns: 0, rejectedBuffers: 1 });
  expect(JSON.stringify(run.result.unimplemented)).toContain('audren: splitters');
});

test('a run that is stopped while its guest sleeps has all of its sound', async () => {
  const run = await runGuest('test/audio/many-voices.c', { flags: ['--duration', '1.5s', '--', '9', '1'] });
  const samples = readWav(run.file('audio.wav'));
  expect(samples.length).toBe(2 * 72_000);
  expect(rms([...samples.subarray(-480)])).toBeGreaterThan(500);
});

test('what was played before a crash of the sysmodule stays in audio.wav', async () => {
  const run = await runGuest('test/audio/restart.c', { flags: ['--fault', 'audio.GetState,crash'] });
  expectChecksPass(run);
  expect(levelsOf(run).levels).toEqual(['0,0', '1,1', '0,0', '2,2']);
});

test("nx.js's Audio plays a file through libnx's driver, at a volume and a rate", async () => {
  const file = path.join(scratch(), 'chord.wav');
  sox('-r', 44_100, '-n', '-c', 2, '-b', 16, file, 'synth', 1, 'sine', 440, 'sine', 1000, 'vol', 0.5);
  // The script does not exit, because nx.js corrupts its heap when it frees decoded sound.
  const script = `
    globalThis.audio = new Audio('sdmc:/chord.wav');
    audio.volume = 0.5;
    audio.playbackRate = 2;
    audio.addEventListener('canplaythrough', () => audio.play());`;
  const run = await startScript(script, { sd: { 'chord.wav': readFileSync(file) }, flags: ['--duration', '1.5s'] })
    .finished;
  const samples = readWav(run.file('audio.wav'));
  [880, 2000].forEach((frequency, side) => {
    const heard = channel(samples, side);
    const [start, end] = [heard.findIndex(Boolean), heard.findLastIndex(Boolean)];
    const { amplitude, noise } = measure(heard.slice(start + 2400, start + 21_600), frequency);
    expect([amplitude, (end - start) / 48_000]).toEqual([expect.closeTo(8192, -1), expect.closeTo(0.5, 1)]);
    expect(noise).toBeLessThan(3);
  });
  expect(run.result.reports.audio).toMatchObject({ underruns: 0, rejectedBuffers: 0 });
});

test('a tone of 15 minutes has no gap', async () => {
  const run = await runGuest('test/audio/endless.c', { flags: ['--duration', '15m'] });
  expect(run.result.reports.audio).toMatchObject({ durationMs: 900_000, underruns: 0 });
  const name = run.file('audio.wav');
  expect(statSync(name).size).toBe(44 + 900 * 48_000 * 4);

  // A second is a whole number of periods, so each second after the first must be like the one before.
  const file = openSync(name, 'r');
  const secondAt = (second: number) => {
    const data = Buffer.alloc(48_000 * 4);
    readSync(file, data, 0, data.length, 44 + second * data.length);
    return data;
  };
  const expected = secondAt(1);
  const steps = Array.from({ length: 47_999 }, (_, i) => expected.readInt16LE(4 * i + 4) - expected.readInt16LE(4 * i));
  expect(new Set(steps)).toEqual(new Set([100, -9900]));
  const unlike = Array.from({ length: 898 }, (_, i) => i + 2).filter((second) => !secondAt(second).equals(expected));
  closeSync(file);
  rmSync(name);
  expect(unlike).toEqual([]);
});
