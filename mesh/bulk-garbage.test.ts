import { expect, test } from 'vitest';
import { noteTraffic } from './bulk-garbage';

// It rests on V8 taking a flag at run time, which a later Node may stop doing.
test('the dead buffers of bulk traffic do not pile up', () => {
  const [size, before] = [256 << 10, process.memoryUsage().arrayBuffers];
  for (let sent = 0; sent < 32 << 20; sent += size) noteTraffic(size);
  const piles = Array.from({ length: 400 }, () => {
    noteTraffic(new Uint8Array(size).length);
    return process.memoryUsage().arrayBuffers - before;
  });
  expect(piles.toSorted((a, b) => a - b)[200]).toBeLessThan(8 << 20);
});
