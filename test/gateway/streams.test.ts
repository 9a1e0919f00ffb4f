import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { wavHeader } from '#horizon/formats/wav';
import { Broadcast } from '../../gateway/live/broadcast';
import { SoundTap } from '../../gateway/live/sound';
import { Watcher } from '../../gateway/watcher';
import { scratch } from '../harness/atoll';

test('a viewer that lags misses messages, which are counted, and then gets the latest', () => {
  const broadcast = new Broadcast(new Watcher(undefined, undefined));
  const [slow, fast] = [Infinity, 0].map((bufferedAmount) => {
    const received: unknown[] = [];
    return { bufferedAmount, received, send: (message: unknown) => void received.push(message) };
  });
  for (const viewer of [slow!, fast!]) broadcast.add(viewer, 'screen');
  for (const message of ['a', 'b', 'c']) broadcast.offer('screen', message);
  slow!.bufferedAmount = 0;
  broadcast.offer('screen', 'c');
  expect([fast!.received, slow!.received, broadcast.dropped]).toEqual([['a', 'b', 'c'], ['c'], 2]);
});

test('the sound tap gives each sample once', () => {
  const file = path.join(scratch(), 'audio.wav');
  const tap = new SoundTap(file);
  expect(tap.read()).toBeUndefined();
  appendFileSync(file, Buffer.concat([wavHeader(48_000, 2, 0), Buffer.from('abcd')]));
  expect(String(tap.read())).toBe('abcd');
  appendFileSync(file, 'efgh');
  expect([String(tap.read()), tap.read()]).toEqual(['efgh', undefined]);
});
