import { describe, expect, test } from 'vitest';
import * as effects from '#horizon/sysmodules/audio/effects';
import { CircularSinkIn, DeviceSinkIn, EffectState, SinkType } from '#horizon/sysmodules/audio/update';
import { RendererClient } from './renderer-client';
import { measure, rms, runsOf, samplesOf, tone } from './signal';

const { EffectType } = effects;
const LOOP = { isLooping: true };
const nonZero = (samples: number[]) => samples.flatMap((sample, i) => (sample === 0 ? [] : [[i, sample]]));

describe('mixes', () => {
  test('submixes reach the final mix in the order of their connections, not of their ids', async () => {
    const client = new RendererClient();
    client.play(Int16Array.of(8000), { mixId: 2 }, LOOP);
    Object.assign(client.addMix(2, 1, 1), { volume: 0.5 }).volumes[0] = [0, 1];
    client.addMix(1, 2, 0).volumes[1] = [0.25, 1];
    client.mixes[0]!.volume = 0.5;
    const { left, right } = await client.render(1);
    expect([left[100], right[100]]).toEqual([500, 2000]);
  });

  test('mixes that feed each other are silent', async () => {
    const client = new RendererClient();
    client.play(Int16Array.of(8000), { mixId: 2 }, LOOP);
    client.addMix(2, 1, 1).volumes[0] = [1];
    client.addMix(1, 1, 2).volumes[0] = [1];
    expect(nonZero((await client.render(1)).left)).toEqual([]);
  });

  test('voices add up, and clip', async () => {
    const client = new RendererClient();
    client.play(Int16Array.of(100, 30_000, -30_000));
    client.play(Int16Array.of(23, 30_000, -30_000));
    expect((await client.render(1)).left.slice(3, 6)).toEqual([123, 32_767, -32_768]);
  });

  test('5.1 is mixed down, with the weights of the console or of the client', async () => {
    const client = new RendererClient({ speakers: 6 });
    client.play(Int16Array.of(1, 2, 1000, 4000, 10_000, 20_000), { channelCount: 6 }, LOOP);
    const byDefault = await client.render(1);
    expect([byDefault.left[9], byDefault.right[9]]).toEqual([1 + 707 + 1004 + 7070, 2 + 707 + 1004 + 14_140]);
    const inputs = [0, 1, 2, 3, 4, 5];
    client.setSink(0, SinkType.Device, DeviceSinkIn, {
      inputs,
      inputCount: 6,
      hasDownmix: true,
      downmix: [3, 1, 0, 0.5],
    });
    const chosen = await client.render(1);
    expect([chosen.left[9], chosen.right[9]]).toEqual([6003, 11_006]);
  });

  test('a circular sink gets a frame of each channel in turn, and wraps', async () => {
    const client = new RendererClient();
    client.play(Int16Array.of(5, -7), { channelCount: 2 }, LOOP);
    const ring = client.store(new Int16Array(4 * 240));
    client.setSink(1, SinkType.CircularBuffer, CircularSinkIn, { ...ring, inputCount: 2, inputs: [1, 0] });
    await client.render(3);
    const runs = runsOf(samplesOf(client.memory.subarray(ring.address, ring.address + ring.size)));
    expect(runs).toEqual([-7, 5, -7, 5].map((value) => ({ value, length: 240 })));
    expect((await client.update()).sinks[1]).toEqual({ lastWrittenOffset: 960 });
  });
});

describe('effects', () => {
  const ECHO = { maxDelayMs: 20, delayMs: 10, inGain: 1, outGain: 0.5, dryGain: 1, feedbackGain: 0.5 };

  test('a delay repeats its input, ever softer', async () => {
    const client = new RendererClient();
    client.play(Int16Array.of(20_000));
    client.setEffect(0, EffectType.Delay, effects.DelayParameters, ECHO);
    const { left, right } = await client.render(7, 2);
    // prettier-ignore
    expect(nonZero(left)).toEqual([[3, 20_000], [483, 10_000], [963, 4900], [1443, 2401]]);
    expect(nonZero(right)).toEqual([]);
  });

  test('a delay with full spread goes from side to side', async () => {
    const client = new RendererClient();
    client.play(Int16Array.of(20_000));
    client.setEffect(0, EffectType.Delay, effects.DelayParameters, { ...ECHO, dryGain: 0, channelSpread: 1 });
    const { left, right } = await client.render(6);
    expect([nonZero(left), nonZero(right)]).toEqual([[[483, 10_000]], [[963, 4900]]]);
  });

  test('a disabled effect passes its input on, and says that it may be removed', async () => {
    const client = new RendererClient();
    client.play(Int16Array.of(20_000));
    const effect = client.setEffect(0, EffectType.Delay, effects.DelayParameters, {
      ...ECHO,
      outputs: [1, 1],
      channelCount: 1,
    });
    expect((await client.update()).effects[0]).toEqual({ state: EffectState.Enabled });
    effect.isEnabled = false;
    expect(nonZero((await client.render(4)).right)).toEqual([[3, 20_000]]);
    expect((await client.update()).effects[0]).toEqual({ state: EffectState.Disabled });
  });

  async function reverbOf(input: Int16Array, fields: Partial<effects.ReverbParameters>) {
    const client = new RendererClient();
    client.play(input);
    const defaults = { lateMode: 1, lateGain: 1, reverbGain: 1, outGain: 1, highFrequencyDecayRatio: 1, earlyMode: 4 };
    client.setEffect(0, EffectType.Reverb, effects.ReverbParameters, { ...defaults, ...fields });
    return client.render(400);
  }

  const decibelsPerSecond = (samples: number[]) =>
    20 * Math.log10(rms(samples.slice(72_000, 96_000)) / rms(samples.slice(24_000, 48_000)));

  test.for([2, 4])('a reverb falls by 60 dB in its decay time of %i s', async (decaySeconds) => {
    const { left, right } = await reverbOf(tone(430, 480), { decaySeconds });
    for (const side of [left, right]) expect(Math.abs(decibelsPerSecond(side) + 60 / decaySeconds)).toBeLessThan(3);
  });

  test('a reverb loses high frequencies sooner by its ratio', async () => {
    const { left } = await reverbOf(tone(3500, 480), { decaySeconds: 6, highFrequencyDecayRatio: 0.5 });
    expect(Math.abs(decibelsPerSecond(left) + 20)).toBeLessThan(3);
  });

  test("a reverb's first reflection comes after the pre-delay", async () => {
    const { left } = await reverbOf(Int16Array.of(10_000), { earlyMode: 0, earlyGain: 1, preDelayMs: 20, lateGain: 0 });
    expect(nonZero(left)[0]).toEqual([3 + 960, 6900]);
  });

  test('an aux effect sends the mix to its client, and plays what the client returns', async () => {
    const client = new RendererClient();
    client.play(Int16Array.of(11, 22), { channelCount: 2 }, LOOP);
    const ringLength = 1200;
    const [send, back] = [0, 1].map(() => client.store(new Int32Array(0x20 + ringLength)).address);
    const words = (address: number) => new Int32Array(client.memory.buffer, address, 0x20 + ringLength);
    words(back!).set(
      Array.from({ length: ringLength }, (_, i) => i),
      0x20,
    );
    client.setEffect(0, EffectType.Aux, effects.AuxParameters, { ringLength, sendAddress: send, returnAddress: back });
    const { left, right } = await client.render(3);
    expect([0, 239, 240, 480].map((i) => [left[i], right[i]]).join(' ')).toBe('0,240 239,479 480,720 960,0');
    const sent = runsOf(words(send!).subarray(0x20)).map(({ value, length }) => `${value}x${length}`);
    expect(sent.join(' ')).toBe('22x240 0x3 22x237 11x240 22x240 11x240');
    expect([words(send!)[0x11], words(back!)[0x10]]).toEqual([240, 240]);
  });

  test('effects run in their order', async () => {
    const client = new RendererClient();
    client.play(tone(1000, 4800), {}, LOOP);
    const halve = { numerator: [8192, 0, 0], inputs: [1], outputs: [1], channelCount: 1 };
    client.setEffect(0, EffectType.Biquad, effects.BiquadParameters, halve).order = 1;
    client.setEffect(1, EffectType.BufferMix, effects.BufferMixParameters, {
      outputs: [1],
      volumes: [0.5],
      channelCount: 1,
    });
    expect(measure((await client.render(21)).right.slice(240), 1000).amplitude).toBeCloseTo(2500, -1);
  });

  test('the I3DL2 reverb is reported as missing', async () => {
    const client = new RendererClient();
    client.setEffect(0, EffectType.I3dl2Reverb, effects.I3dl2ReverbParameters, {});
    await client.update();
    expect(client.unimplemented).toEqual(['audren: the I3DL2 reverb']);
  });
});
