import { describe, expect, test } from 'vitest';
import { PlayState } from '#horizon/sysmodules/audio/update';
import { RendererClient } from './renderer-client';
import { measure, runsOf, tone } from './signal';

/** The resampler's delay. */
const LATE = 3;
const steady = (value: number, length: number) => new Int16Array(length).fill(value);
const LOOP = { isLooping: true };

describe('formats', () => {
  test('16-bit stereo at the output rate comes out sample for sample', async () => {
    const client = new RendererClient();
    const [low, high] = [tone(440, 1000), tone(3000, 1000)];
    client.play(Int16Array.from([...low].flatMap((sample, i) => [sample, high[i]!])), { channelCount: 2 });
    const { left, right } = await client.render(5);
    expect(left.slice(LATE, LATE + 1000)).toEqual([...low]);
    expect(right.slice(LATE, LATE + 1000)).toEqual([...high]);
    expect(new Set(left.slice(LATE + 1000))).toEqual(new Set([0]));
  });

  test('floats are scaled and clipped, and NaN is silence', async () => {
    const client = new RendererClient();
    client.play(Float32Array.of(0.25, -1, 7, NaN, -Infinity), { sampleFormat: 5 });
    expect((await client.render(1)).left.slice(LATE, LATE + 5)).toEqual([8192, -32767, 32767, 0, -32768]);
  });

  // Pair 1 predicts the previous sample, and pair 2 continues a straight line.
  const COEFFICIENTS = Int16Array.of(0, 0, 2048, 0, 4096, -2048, ...new Array(10).fill(0));
  const FRAMES = Uint8Array.of(0x14, 0x12, 0xf8, 0x70, 0, 0, 0, 0x01, 0x20, 0, 0, 0, 0, 0, 0, 0);
  const DECODED = [16, 48, 32, -96, 16, 16, 16, 16, 16, 16, 16, 16, 16, 32, 48, 64, 80];

  function playAdpcm(revision: number, range: object, history?: number) {
    const client = new RendererClient({ revision });
    const voice = client.addVoice({ sampleFormat: 6, coefficientsAddress: client.store(COEFFICIENTS).address });
    const contextAddress = history && client.store(Int16Array.of(0x14, history, 0)).address;
    client.queue(voice, 0, FRAMES, { ...range, contextAddress: contextAddress ?? 0 });
    return client.render(1).then(({ left }) => left.slice(LATE));
  }

  test('ADPCM scales its residuals and adds the prediction', async () => {
    expect((await playAdpcm(4, { end: 17 })).slice(0, 18)).toEqual([...DECODED, 0]);
  });

  test('an ADPCM loop restarts from its context, except in revision 1', async () => {
    const loop = { start: 1, end: 3, ...LOOP };
    expect((await playAdpcm(2, loop, 16)).slice(0, 6)).toEqual([48, 32, 48, 32, 48, 32]);
    expect((await playAdpcm(1, loop, 16)).slice(0, 6)).toEqual([32, 16, 48, 32, 64, 48]);
  });
});

describe('resampling', () => {
  test.for([
    { sampleRate: 44_100, pitch: 1, outputRate: 48_000, heard: 1000 },
    { sampleRate: 22_050, pitch: 1.5, outputRate: 48_000, heard: 1500 },
    { sampleRate: 96_000, pitch: 0.25, outputRate: 48_000, heard: 250 },
    { sampleRate: 48_000, pitch: 1, outputRate: 32_000, heard: 1000 },
  ])('1 kHz at $sampleRate Hz, pitch $pitch, rendered at $outputRate Hz', async ({ outputRate, heard, ...voice }) => {
    const client = new RendererClient({ sampleRate: outputRate });
    client.play(tone(1000, voice.sampleRate / 10, voice.sampleRate), voice, LOOP);
    const { amplitude, noise } = measure((await client.render(201)).left.slice(240), heard);
    expect(amplitude).toBeCloseTo(10_000, -1);
    expect(noise).toBeLessThan(5);
  });

  test('the sound does not depend on how many frames are rendered at once', async () => {
    const render = (blockFrames: number) => {
      const client = new RendererClient();
      const voice = client.play(tone(700, 333), { sampleRate: 31_234, pitch: 1.37 }, LOOP);
      voice.biquads[0] = { isEnabled: true, numerator: [1000, 2000, 1000], denominator: [20_000, -8000] };
      return client.render(40, blockFrames);
    };
    expect(await render(1)).toEqual(await render(17));
  });
});

describe('the queue', () => {
  test('buffers play back to back round the ring, and are counted', async () => {
    const client = new RendererClient();
    const voice = client.addVoice();
    for (const slot of [0, 1, 2, 3]) client.queue(voice, slot, steady(slot + 1, 100));
    const first = await client.render(1);
    expect((await client.update()).voices[0]).toEqual({ playedSampleCount: 240, consumedBufferCount: 2 });
    client.queue(voice, 0, steady(5, 50), { isEndOfStream: true });
    const runs = runsOf([...first.left, ...(await client.render(1)).left]);
    expect(runs.map(({ value, length }) => `${value}x${length}`).join(' ')).toBe(
      '0x3 1x100 2x100 3x100 4x100 5x50 0x27',
    );
    expect((await client.update()).voices[0]).toEqual({ playedSampleCount: 0, consumedBufferCount: 5 });
    expect(client.statistics.underruns).toBe(0);
  });

  test('a voice that runs dry and then goes on is an underrun', async () => {
    const client = new RendererClient();
    const voice = client.play(steady(1, 192));
    await client.render(3, 1);
    expect(client.statistics.underruns).toBe(0);
    client.queue(voice, 1, steady(1, 480));
    await client.render(1);
    expect(client.statistics).toMatchObject({ underruns: 1, underrunMs: 11 });
  });

  test('a pause keeps the place, and a stop gives the buffers back', async () => {
    const client = new RendererClient();
    const voice = client.play(steady(10_000, 4800));
    await client.render(2);
    voice.playState = PlayState.Paused;
    const { left } = await client.render(3);
    // It dies away without a click.
    expect([left[0], left[1], left[300]]).toEqual([9622, 9258, 0]);
    expect((await client.update()).voices[0]).toEqual({ playedSampleCount: 480, consumedBufferCount: 0 });
    voice.playState = PlayState.Started;
    expect((await client.render(2)).left.filter((_, i) => i % 120 === 0)).toEqual([0, 5000, 10_000, 10_000]);
    voice.playState = PlayState.Stopped;
    expect((await client.update()).voices[0]).toEqual({ playedSampleCount: 0, consumedBufferCount: 1 });
  });

  test.for([4, 5])('revision %i flushes and counts frames only if it is 5', async (revision) => {
    const client = new RendererClient({ revision });
    const voice = client.play(steady(1, 10), {}, LOOP);
    await client.render(3);
    voice.flushCount = 1;
    const { voices, rest } = await client.update();
    expect([voices[0]!.consumedBufferCount, rest[0]]).toEqual(revision === 5 ? [1, 3] : [0, undefined]);
  });

  test('an empty loop is silence, and no hang', async () => {
    const client = new RendererClient();
    client.play(steady(9, 4), {}, { end: 0, ...LOOP });
    expect(runsOf((await client.render(2)).left)).toEqual([{ value: 0, length: 480 }]);
  });
});

test('a change of volume is a ramp over one frame', async () => {
  const client = new RendererClient();
  const voice = client.play(steady(12_000, 10), {}, LOOP);
  await client.render(1);
  voice.volume = 0.5;
  const { left } = await client.render(2);
  expect([0, 60, 120, 239, 240, 479].map((i) => left[i])).toEqual([12_000, 10_500, 9000, 6025, 6000, 6000]);
});

test.for([
  [100, 1],
  [2000, Math.SQRT1_2],
  [12_000, 0.0173],
])('a Butterworth low-pass at 2 kHz passes %i Hz at %f', async ([frequency, gain]) => {
  const client = new RendererClient();
  const voice = client.play(tone(frequency!, 4800), {}, LOOP);
  voice.biquads[1] = { isEnabled: true, numerator: [236, 472, 236], denominator: [26_755, -11_315] };
  const { amplitude } = measure((await client.render(40)).left.slice(4800), frequency!);
  expect(amplitude / 10_000).toBeCloseTo(gain!, 2);
});
