import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeList, u32 } from '#horizon/binary/codec';
import { parseMessage, serializeMessage } from '#horizon/ipc/hipc';
import { KernelResult } from '#horizon/results/kernel';
import { fuzzRuns } from '../harness/fuzzing';

test('any words are refused as too long, or mean the same once written again', () => {
  // Counts are nibbles, so few bits give messages that fit.
  const sparse = fc.array(fc.nat(31), { maxLength: 6 }).map((bits) => bits.reduce((word, bit) => word | (1 << bit), 0));
  const rest = fc.array(fc.noBias(fc.integer()), { minLength: 61, maxLength: 61 });
  let accepted = 0;
  const property = fc.property(fc.tuple(sparse, sparse, sparse), rest, (head, words) => {
    let message;
    try {
      message = parseMessage(encodeList(u32, [...head, ...words]));
    } catch (thrown) {
      return void expect(thrown).toBe(KernelResult.InvalidCombination);
    }
    // The kernel overwrites the process id, whose upper bits a number does not hold.
    const again = parseMessage(serializeMessage({ ...message, processId: message.processId && 81 }));
    expect(again).toEqual({ ...message, processId: message.processId && 81 });
    accepted++;
  });
  fc.assert(property, fuzzRuns(1000));
  expect(accepted).toBeGreaterThan(200);
});
