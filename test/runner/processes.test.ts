import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { atoll, startRun } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const app = await buildGuest('test/runner/acts.c');

async function startCounting() {
  const started = startRun(app, { flags: ['--', 'count'] });
  await started.waitFor('second 1');
  const { pid } = started.child;
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ').map(Number);
  expect(children).toHaveLength(4);
  const pidOf = (name: string) =>
    children.find((child) => readFileSync(`/proc/${child}/cmdline`, 'utf8').includes(name))!;
  return { ...started, children, pidOf };
}

/** An orphan that nobody has reaped yet is as good as gone. */
function isAlive(pid: number) {
  try {
    return !readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z ');
  } catch {
    return false;
  }
}

test('Ctrl-C ends the run in order', async () => {
  const { child, finished, children } = await startCounting();
  child.kill('SIGINT');
  const { exitCode, result } = await finished;
  expect([exitCode, result.outcome, result.cause]).toEqual([130, 'stopped', 'interrupted by SIGINT']);
  expect(children.filter(isAlive)).toEqual([]);
});

test('kill -9 of the runner leaves no process and no shared-memory file', async () => {
  const { child, children, pidOf, folder } = await startCounting();
  const shared = readFileSync(`/proc/${pidOf('atoll kernel')}/maps`, 'utf8').match(/ rw-s .*/g)!;
  expect(shared.every((mapping) => mapping.includes('/memfd:atoll-'))).toBe(true);
  child.kill('SIGKILL');
  await vi.waitFor(() => expect(children.filter(isAlive)).toEqual([]), { timeout: 30_000 });
  expect(existsSync(path.join(folder, 'result.json'))).toBe(false);
  expect(readdirSync(folder)).toContain('guest.log');
});

test.each(['kernel', 'cpu-core', 'nats'])('the death of %s is an error of Atoll, with a result', async (name) => {
  const { finished, children, pidOf } = await startCounting();
  process.kill(pidOf(name), 'SIGKILL');
  const { exitCode, result } = await finished;
  expect([exitCode, result.outcome]).toEqual([4, 'error']);
  expect(result.cause).toContain(name);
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
