import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const app = await buildGuest('test/runner/acts.c');
const act = (name: string, ...flags: string[]) => run(app, { flags: [...flags, '--', name] });

test('a clean end leaves a complete run folder', async () => {
  const { exitCode, result, stdout, log, file } = await act('unknown');
  expect(exitCode).toBe(0);
  expect(stdout).toBe('launch 1: sdmc:/acts.nro unknown\n1ba0a e15\n');
  expect(log).toBe(stdout);
  expect(result).toMatchObject({
    version: 1,
    outcome: 'exited',
    frames: 0,
    digest: expect.stringMatching(/^[\da-f]{64}$/),
  });
  expect(result.unimplemented).toEqual(['set ISettingsServer.12345', 'the service nowhere']);
  expect(Object.keys(result.processes).sort()).toEqual(['cpu-core', 'kernel', 'nats', 'settings']);
  expect(new Set(Object.values(result.processes)).size).toBe(4);
  expect(existsSync(file('trace.bin'))).toBe(true);
  expect(existsSync(file('frame.png'))).toBe(false);
});

test('a fault shows the registers as they were at the instruction', async () => {
  const { exitCode, result, stderr } = await act('fault');
  expect([exitCode, result.outcome, result.cause]).toEqual([1, 'crashed', 'write to 0x8, which is not mapped']);
  expect(stderr).toContain(' x9 0000000000001234');
});

test.each([
  ['undefined', 'crashed', 'undefined instruction'],
  ['abort', 'crashed', '2002-0001 (fs.PathNotFound)'],
  ['return', 'failed', '2002-0002 (fs.PathAlreadyExists)'],
])('%s exits 1 and says why', async (name, outcome, cause) => {
  const { exitCode, result, stderr } = await act(name);
  expect([exitCode, result.outcome]).toEqual([1, outcome]);
  expect(stderr).toContain(cause);
});

test.each(['spin', 'jump'])('an endless loop (%s) ends at the time-out', async (name) => {
  const { exitCode, result } = await act(name, '--timeout', '4s');
  expect([exitCode, result.outcome]).toEqual([3, 'timeout']);
  expect(result.threads).toMatchObject([{ state: 'is runnable' }]);
});

test('a deadlock is reported without waiting, with what each thread waits for', async () => {
  const { exitCode, result, stderr } = await act('deadlock', '--duration', '1m');
  expect([exitCode, result.outcome]).toEqual([3, 'deadlock']);
  expect(result.guestTimeMs).toBeLessThan(2);
  expect(stderr).toMatch(/thread 1 of process 81 waits for the mutex at 0x\w+, which thread 2 holds/);
  expect(stderr).toMatch(/thread 2 of process 81 waits for the mutex at 0x\w+, which thread 1 holds/);
});

test('--duration and --until stop a run', async () => {
  const timed = await act('count', '--duration', '2500ms');
  expect([timed.exitCode, timed.result.outcome, timed.result.guestTimeMs]).toEqual([0, 'stopped', 2500]);
  expect(timed.lines.at(-1)).toBe('second 2');
  const heard = await act('count', '--until', '6\nsecond 7');
  expect([heard.exitCode, heard.result.outcome, heard.lines.at(-1)]).toEqual([0, 'stopped', 'second 7']);
});

test('a tight poll is charged up to a millisecond, so 20 s of it take few SVCs', async () => {
  const polls = parseInt((await act('poll')).lines.at(-1)!);
  expect(polls).toBeGreaterThan(19_000);
  expect(polls).toBeLessThan(21_000);
});

test('a program chain-loads another from the card, which starts with a clean bss', async () => {
  const options = { flags: ['--', 'chain'] };
  const chained = await run(app, { ...options, sd: { 'switch/next.nro': readFileSync(app) } });
  expect(chained.lines).toEqual(['launch 1: sdmc:/acts.nro chain', 'launch 1: sdmc:/switch/next.nro chained']);
  expect(chained.result.outcome).toBe('exited');
  const missing = await run(app, options);
  expect(missing.result.cause).toBe(
    'the next program, sdmc:/switch/next.nro, cannot be loaded: 2002-0001 (fs.PathNotFound)',
  );
  const foreign = await run(app, { ...options, sd: { 'switch/next.nro': 'text' } });
  expect([foreign.exitCode, foreign.result.cause]).toEqual([
    1,
    'the next program, sdmc:/switch/next.nro, is not an NRO',
  ]);
});
