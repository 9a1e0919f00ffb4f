import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Result } from '#horizon/result';
import { AudioResult } from '#horizon/results/audio';
import * as effects from '#horizon/sysmodules/audio/effects';
import { CircularSinkIn, DeviceSinkIn, PoolState, SinkType } from '#horizon/sysmodules/audio/update';
import { fuzzRuns } from '../harness/fuzzing';
import { POOL, RendererClient } from './renderer-client';
import { runsOf, tone } from './signal';

const { EffectType } = effects;
const INVALID_ADDRESS = 0x5499;

function playing() {
  const client = new RendererClient();
  client.play(Int16Array.of(1000), {}, { isLooping: true });
  return client;
}

const MALFORMED: Record<string, (client: RendererClient) => unknown> = {
  'seven channels': ({ voices }) => (voices[0]!.channelCount = 7),
  'an unknown sample format': ({ voices }) => (voices[0]!.sampleFormat = 9),
  'a pitch of NaN': ({ voices }) => (voices[0]!.pitch = NaN),
  'a channel that is not there': ({ voices }) => (voices[0]!.channelIds[0] = 8),
  'a mix that is not there': ({ voices }) => (voices[0]!.mixId = 3),
  'more mix buffers than the renderer has': (client) => client.addMix(1, 11, 0),
  'a pool that is not whole pages': ({ pools }) => (pools[1] = { address: 0x1010, size: 0x1000, state: 4 }),
  'a sink input outside the mix': (client) => client.setSink(0, 1, DeviceSinkIn, { inputCount: 1, inputs: [2] }),
  'an effect output outside the mix': (client) => client.setEffect(0, 6, effects.BiquadParameters, { outputs: [0, 2] }),
  'an hour of delay': (client) => client.setEffect(0, 3, effects.DelayParameters, { delayMs: 36e5, maxDelayMs: 36e5 }),
};

test.for(Object.keys(MALFORMED))('an update with %s fails, and changes nothing', async (name) => {
  const client = playing();
  await client.render(1);
  client.voices[0]!.volume = 0;
  MALFORMED[name]!(client);
  await expect(client.update()).rejects.toBe(AudioResult.InvalidUpdateInfo);
  expect((await client.graph.render(2))[800]).toBe(1000);
});

test('an update that is cut short, of another revision, or without room for its answer fails', async () => {
  const client = playing();
  const input = client.input();
  const cases: [Uint8Array, number][] = [
    [new Uint8Array(), 0x1000],
    [input.subarray(0, -1), 0x1000],
    [Buffer.concat([Buffer.from('REV3'), input.subarray(4)]), 0x1000],
    [input, 0x100],
  ];
  for (const [data, room] of cases) {
    await expect(client.graph.update(data, room, true)).rejects.toBe(AudioResult.InvalidUpdateInfo);
  }
  expect(client.pinCount).toBe(0);
});

test.for([
  { address: POOL.address + POOL.size - 0x40, size: 0x80, end: 0x40 },
  { address: POOL.address, size: 0x80, end: 0x41 },
  { address: POOL.address, size: 0x80, start: -1, end: 0x40 },
])('the wave buffer %j is listed as an error, and not played', async (buffer) => {
  const client = new RendererClient();
  client.memory.fill(1);
  client.play(Int16Array.of(1), {}, buffer);
  expect((await client.update()).errors).toEqual([{ result: INVALID_ADDRESS, address: buffer.address }]);
  expect(runsOf((await client.render(1)).left)).toEqual([{ value: 0, length: 240 }]);
  expect(client.statistics.rejectedBuffers).toBe(1);
});

test('a buffer plays once its pool is attached, and then holds the pool', async () => {
  const client = playing();
  const pool = client.pools[0]!;
  pool.state = PoolState.Detached;
  expect((await client.render(1)).left[9]).toBe(0);
  pool.state = PoolState.RequestAttach;
  expect((await client.render(1)).left[9]).toBe(1000);
  pool.state = PoolState.RequestDetach;
  await client.update();
  expect([pool.state, client.pinCount]).toEqual([PoolState.RequestDetach, 1]);
  client.voices[0]!.isUsed = false;
  await client.update();
  await client.update();
  expect([pool.state, client.pinCount]).toEqual([PoolState.Detached, 0]);
});

test('a pool outside the memory of the client stays unattached', async () => {
  const client = new RendererClient();
  client.pools[1] = { address: 2 ** 40, size: 0x1000, state: PoolState.RequestAttach };
  expect((await client.update()).errors).toEqual([{ result: INVALID_ADDRESS, address: 2 ** 40 }]);
  expect(client.pools[1].state).toBe(PoolState.RequestAttach);
});

test('whatever bytes of an update are changed, it fails with a result or renders 16-bit sound', async () => {
  const busy = () => {
    const client = new RendererClient({ revision: 5 });
    client.play(tone(500, 600), { channelCount: 2, sampleRate: 30_000 }, { isLooping: true });
    client.play(tone(900, 600), { sampleFormat: 6, coefficientsAddress: POOL.address });
    const rings = { ringLength: 960, sendAddress: 0x8000, returnAddress: 0xa000 };
    client.setEffect(0, EffectType.Aux, effects.AuxParameters, rings);
    client.setEffect(1, EffectType.Reverb, effects.ReverbParameters, { decaySeconds: 1, dryGain: 1 });
    client.setSink(1, SinkType.CircularBuffer, CircularSinkIn, { address: 0xc000, size: 960, inputCount: 2 });
    return client;
  };
  const input = busy().input();
  // Most of an update is unused slots, so aim at the words that are in use and at their neighbours.
  const places = [...input.keys()].filter((at) => at >= 0x40 && input.subarray(at - 8, at + 8).some(Boolean));
  const edit = fc.tuple(fc.constantFrom(...places), fc.constantFrom(0, 1, 3, 6, 0x7f, 0x80, 0xff));
  let accepted = 0;
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
    const { graph } = busy();
    for (const changes of [[], edits]) {
      const changed = Uint8Array.from(input);
      for (const [at, byte] of changes) changed[at] = byte;
      await graph.update(changed, 0x1000, true).then(
        () => (accepted += Number(changes === edits)),
        (error) => expect(error).toBeInstanceOf(Result),
      );
      expect((await graph.render(2)).every((sample) => Math.abs(sample) <= 0x8000)).toBe(true);
    }
  });
  await fc.assert(property, fuzzRuns(400));
  expect(accepted).toBeGreaterThan(100);
});
