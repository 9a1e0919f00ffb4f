import { expect, test } from 'vitest';
import { atoll, startRun } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { childrenOf, isAlive } from '../harness/processes';

test('Ctrl-C ends the run in order', async () => {
  const { child, finished, waitFor } = startRun(await buildGuest('test/runner/acts.c'), { flags: ['--', 'count'] });
  await waitFor('second 1');
  const children = childrenOf(child.pid);
  expect(children).toHaveLength(4);
  child.kill('SIGINT');
  const { exitCode, result } = await finished;
  expect([exitCode, result.outcome, result.cause]).toEqual([130, 'stopped', 'interrupted by SIGINT']);
  expect(children.filter(isAlive)).toEqual([]);
});

test('doctor finds a working machine in order', async () => {
  const { exitCode, stdout } = await atoll('doctor');
  expect(stdout).toMatch(/^ok +console: a guest ran on the JIT/m);
  expect(exitCode).toBe(0);
});

test('coverage lists SVCs and commands', async () => {
  const rows = JSON.parse((await atoll('coverage', '--json')).stdout);
  expect(rows).toContainEqual({ module: 'kernel', interface: 'svc', id: 6, name: 'QueryMemory', support: 'full' });
  expect(rows).toContainEqual({ module: 'fs', interface: 'IFile', id: 0, name: 'Read', support: 'full' });
  expect(rows).toContainEqual({
    module: 'kernel',
    interface: 'svc',
    id: 0x4d,
    name: 'SleepSystem',
    support: 'missing',
  });
});
