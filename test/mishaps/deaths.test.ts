// kill -9 of each process, while a guest saves, draws and plays sound. test/gateway has the gateway's.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { sysmodules } from '#horizon/catalog';
import { Console } from '../../runner/console/console';
import { execute } from '../../runner/run/execute';
import { prepareJob } from '../../runner/run/job';
import { atoll, run, scratch, startRun } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { childNamed, childrenOf, isAlive } from '../harness/processes';
import { expectReadable, expectSaveWhole } from './aftermath';

const app = await buildGuest('test/stored/rounds.c');

async function startRounds() {
  const saves = scratch();
  const started = startRun(app, { flags: ['--saves', saves, '--', '0'] });
  await started.waitFor('round 3');
  return { ...started, saves, children: childrenOf(started.child.pid) };
}

test.each(['nats', 'kernel', 'cpu-core', 'gpu-core'])('the death of %s is an error of Atoll', async (name) => {
  const { child, children, finished, saves } = await startRounds();
  process.kill(childNamed(child.pid, name), 'SIGKILL');
  const { exitCode, result, folder, log } = await finished;
  expect([exitCode, result.outcome, result.cause]).toEqual([4, 'error', expect.stringContaining(name)]);
  expect(children.filter(isAlive)).toEqual([]);
  expect(expectReadable(folder).length).toBeGreaterThan(0);
  expectSaveWhole(saves, log);
});

test('the death of the runner leaves no process, no shared memory and no hold on the save', async () => {
  const { child, children, folder, saves } = await startRounds();
  const shared = readFileSync(`/proc/${childNamed(child.pid, 'kernel')}/maps`, 'utf8').match(/ rw-s .*/g)!;
  expect(shared.every((mapping) => mapping.includes('/memfd:atoll-'))).toBe(true);
  child.kill('SIGKILL');
  await vi.waitFor(() => expect(children.filter(isAlive)).toEqual([]), { timeout: 30_000 });

  expect(existsSync(path.join(folder, 'result.json'))).toBe(false);
  expect(expectReadable(folder).length).toBeGreaterThan(0);
  expectSaveWhole(saves, readFileSync(path.join(folder, 'guest.log'), 'utf8'));
  const next = await run(app, { flags: ['--saves', saves, '--', '1'] });
  expect(next.log).toMatch(/^saved ([1-9]\d*) and \1,.*\nround/);
  const replayed = await atoll('replay', folder, '--timeout', '150s');
  expect(replayed).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('cut off before it had a digest') });
});

describe('on one warm console', () => {
  let warm: Console;
  beforeAll(async () => void (warm = await Console.start()));
  afterAll(() => warm.stop());

  // sm is a part of the kernel.
  const victims = sysmodules.filter(({ name }) => name !== 'sm');
  test.each(victims.map(({ name, ports }) => [name, Object.keys(ports)[0]!]))(
    'the death of %s closes its sessions, on which this guest aborts',
    async (name, port) => {
      const folder = scratch();
      const request = prepareJob({ app, guestArguments: ['0', port], flags: [], steps: [], sd: {} }, folder);
      let log = '';
      const output = (text: string) => {
        if (!log.includes('round') && text.includes('round')) process.kill(warm.processes.pids[name]!, 'SIGKILL');
        log += text;
      };
      const result = await execute(warm, { request, timeoutNs: 150e9, listener: { output } });
      // A guest that waits for the event of a dead sysmodule waits for ever, as on the console.
      const outcome = name === 'audio' && result.outcome === 'deadlock' ? 'deadlock' : 'crashed';
      expect(result.outcome, result.cause).toBe(outcome);
      if (outcome === 'crashed') expect(result.cause).toContain('2001-0123');
      expect(expectReadable(folder).length).toBeGreaterThan(0);
      expectSaveWhole(path.join(folder, 'saves'), log);
      expect(warm.isReusable).toBe(true);
    },
  );
});
