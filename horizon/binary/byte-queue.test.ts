import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ByteQueue } from './byte-queue';

it('gives back what was pushed, in parts that later pushes leave alone', () => {
  const step = fc.oneof(fc.uint8Array({ maxLength: 6000, size: 'max' }), fc.nat(8000));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const queue = new ByteQueue();
      const taken = steps.flatMap((next) => (typeof next === 'number' ? [queue.take(next)] : (queue.push(next), [])));
      const pushed = Buffer.concat(steps.filter((next) => typeof next !== 'number'));
      expect(Buffer.concat([...taken, queue.take(Infinity)]).equals(pushed)).toBe(true);
    }),
    { numRuns: 40 },
  );
});
