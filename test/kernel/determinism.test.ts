import { expect, test } from 'vitest';
import { runGuest } from '../harness/guests';

const runOnce = (...flags: string[]) => runGuest('test/kernel/busy-threads.c', { flags });

test('twenty runs of racing threads give one digest, also while they crowd each other off the CPU', async () => {
  const runs = [await runOnce(), await runOnce()];
  for (const crowd of [3, 5, 10]) runs.push(...(await Promise.all(Array.from({ length: crowd }, () => runOnce()))));
  expect(runs).toHaveLength(20);
  expect(runs[0]!.lines.at(-1)).toMatch(/^guarded 7200000,/);
  expect(new Set(runs.map(({ result }) => `${result.outcome} ${result.digest}`))).toEqual(
    new Set([`exited ${runs[0]!.result.digest}`]),
  );

  const reseeded = await runOnce('--seed', '1');
  expect(reseeded.result.digest).not.toBe(runs[0]!.result.digest);
});
