import { readFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Process } from '../../gateway/schemas';
import { atoll, run, scratch, startRun, type Run } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { dashboardOf, PATIENCE, serve, type Served } from './gateway';

const SESSION = { input: 'wait for "count 0"\nwait 50ms\npress A\nwait 2s\npress A\nwait 200ms\npress Plus' };

let counter: string;
let plain: Run;

function childNamed(parent: number, title: string) {
  const children = readFileSync(`/proc/${parent}/task/${parent}/children`, 'utf8').trim().split(' ');
  return Number(children.find((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').startsWith(title)));
}

beforeAll(async () => {
  counter = await buildGuest('examples/counter/counter.c');
  plain = await run(counter, SESSION);
});

describe('atoll show', () => {
  let shown: Served;
  beforeAll(async () => void (shown = await serve('show', plain.folder)));
  afterAll(() => shown?.stop());

  test('lists and filters the calls that atoll trace does', async () => {
    const traced = async (...flags: string[]) => {
      const lines = (await atoll('trace', plain.folder, '--json', ...flags)).stdout.trim().split('\n');
      const ids = lines.map((line) => JSON.parse(line).id).filter(Boolean);
      return ids.sort((a, b) => a - b);
    };
    const listed = async (query: string) =>
      (await shown.get(`/api/calls?limit=1000&${query}`)).calls.map(({ id }) => id);
    expect(await listed('')).toEqual(await traced());
    expect(await listed('service=fs&result=failed')).toEqual(await traced('--only', 'fs', '--failed'));
    expect(await listed('text=count.txt')).toEqual(await traced('--grep', 'count.txt'));
    expect((await listed('text=pathnotfound')).length).toBeGreaterThan(0);
    expect(await listed('id=5')).toEqual((await listed('')).slice(4));
  });

  test('finds every decoded number, in any field and in the named one', async () => {
    const lines = (await atoll('trace', plain.folder, '--json')).stdout.trim().split('\n');
    const expected = new Map<string, Set<number>>();
    for (const { id, input, output } of lines.map((line) => JSON.parse(line))) {
      const visit = (value: unknown, name: string) => {
        if (Array.isArray(value)) return value.forEach((item) => visit(item, name));
        if (value instanceof Object)
          return 'hex' in value || Object.entries(value).forEach(([key, item]) => visit(item, key));
        if (!/^-?\d+$/.test(String(value))) return;
        // A longer number is also sought as text, which its hexadecimal form is not found as.
        const bare =
          String(value).length < 3 || String(value).startsWith('-') ? value : `0x${BigInt(value).toString(16)}`;
        for (const text of [`${bare}`, `${name}: ${value}`])
          expected.set(text, (expected.get(text) ?? new Set()).add(id));
      };
      visit([input, output], '');
    }
    expect([...expected.keys()]).toEqual(expect.arrayContaining(['0', 'mode: 1']));
    expected.set('mode: 77', new Set());
    for (const [text, ids] of expected) {
      const { calls } = await shown.get(`/api/calls?limit=1000&text=${encodeURIComponent(text)}`);
      expect([text, calls.map(({ id }) => id)]).toEqual([text, [...ids].sort((a, b) => a - b)]);
    }
  });

  test("a call's suggested fault and occurrence fail that very call in a new run", async () => {
    const { id } = (await shown.get('/api/calls?text=IFile.Write')).calls.at(-1);
    const { suggestedFault, occurrence } = await shown.get(`/api/calls/${id}`);
    expect(occurrence).toBeGreaterThan(1);
    const faulty = await run(counter, { ...SESSION, flags: ['--fault', `${suggestedFault},when=${occurrence}`] });
    const injected = (await atoll('trace', faulty.folder, '--json', '--grep', '[fault')).stdout;
    expect(JSON.parse(injected).id).toBe(id);
  });

  test('has the result, the output, the frame and a timeline of every call', async () => {
    const { ending, calls, frames } = await shown.run();
    expect(ending).toMatchObject({ outcome: 'exited', digest: plain.result.digest });
    expect((await shown.get('/api/output')).lines.map(({ text }) => text).join('')).toBe(plain.log);
    const screen = await (await fetch(`${shown.address}api/screen`)).arrayBuffer();
    expect(Buffer.from(screen).equals(readFileSync(plain.file('frame.png')))).toBe(true);
    const timeline = await shown.get('/api/timeline?buckets=7');
    const sum = (values: number[]) => values.reduce((a, b) => a + b);
    expect(sum(timeline.lanes.filter(({ role }) => role === 'server').flatMap((lane) => lane.calls))).toBe(calls);
    expect(sum(timeline.frames)).toBe(frames);
  });

  test('describes and measures itself', async () => {
    expect(Object.keys((await shown.get('/openapi.json')).paths)).toEqual(
      expect.arrayContaining(['/api/calls/{id}', '/api/run/faults', '/api/streams/screen', '/healthz']),
    );
    expect(await (await fetch(`${shown.address}metrics`)).text()).toMatch(
      /^atoll_ipc_calls_total{from="guest",to="fs"} [1-9]/m,
    );
  });

  test.each([
    ['GET', '/api/calls?limit=many', 400, 'limit'],
    ['GET', '/api/calls/99999', 404, 'there is no call 99999'],
    ['GET', '/api/files/..%2Frecording.bin', 400, 'name'],
    ['GET', '/api/nothing', 404, '/openapi.json'],
    ['POST', '/api/run/stop', 409, 'finished run'],
  ])('refuses %s %s', async (method, route, status, cause) => {
    expect(await shown.send(method, route)).toEqual({ status, error: expect.stringContaining(cause) });
  });

  test.each([
    [{ host: 'example.test' }, 403],
    [{ origin: 'http://example.test' }, 403],
    [{ origin: 'http://example.test', connection: 'upgrade', upgrade: 'websocket' }, 403],
  ])('refuses the headers %o', async (headers, status) => {
    const response = await new Promise<IncomingMessage>((resolve) =>
      request(`${shown.address}api/streams/state`, { headers }, resolve).end(),
    );
    expect(response.resume().statusCode).toBe(status);
  });

  test('takes no run, and the refusal leaves the files of --out alone', async () => {
    const refused = await atoll('run', counter, '--console', shown.address, '--out', plain.folder);
    expect(refused).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('takes no runs') });
    expect(readFileSync(plain.file('guest.log'), 'utf8')).toBe(plain.log);
  });

  test('refuses a folder that is no run, and a port that is taken', async () => {
    expect(await atoll('show', scratch())).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('not a run folder'),
    });
    const second = await atoll('show', plain.folder, '--port', new URL(shown.address).port);
    expect(second).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('address already in use') });
  });
});

describe('atoll up', () => {
  let up: Served;
  beforeAll(async () => void (up = await serve('up')));
  afterAll(() => up?.stop());

  test('does runs for --console, with the digest of a plain run', async () => {
    const remote = await run(counter, { ...SESSION, flags: ['--console', up.address] });
    expect(remote).toMatchObject({ exitCode: 0, stdout: plain.stdout, result: { digest: plain.result.digest } });
  });

  test('takes input beside a script, pauses, lists threads, and names what is wrong with a request', async () => {
    const started = startRun(counter, { input: 'wait for "never"\nstop', flags: ['--console', up.address] });
    await started.waitFor('count 0');
    await up.post('/api/run/input', { script: 'press A' });
    await started.waitFor('count 1');

    await up.post('/api/run/pace', { isPaused: true });
    await expect.poll(async () => (await up.run()).isPaused, PATIENCE).toBe(true);
    await setTimeout(600);
    const paused = await up.run();
    await setTimeout(600);
    expect((await up.run()).timeNs).toBe(paused.timeNs);
    expect(paused.threads).toEqual([expect.objectContaining({ id: 1 })]);
    expect(paused.handles.map(({ object }) => object).join()).toContain('fsp-srv');

    await up.post('/api/run/input', { script: 'press A' });
    await up.post('/api/run/pace', { stepFrames: 1 });
    await expect.poll(up.run, PATIENCE).toMatchObject({ isPaused: true, frames: paused.frames + 1 });

    const refusal = (status: number, cause: string) => ({ status, error: expect.stringContaining(cause) });
    expect(await up.send('POST', '/api/run/faults', { rule: 'fs.Wrte,hang' })).toEqual(refusal(400, 'Write'));
    expect(await up.send('DELETE', '/api/run/faults?rule=fs.Write,hang')).toEqual(refusal(404, 'no rule'));
    expect(await up.send('POST', '/api/run/input', { script: 'press Z' })).toEqual(refusal(400, 'line 1'));
    expect(await up.send('POST', '/api/run/input', { script: ' '.repeat(70_000) })).toEqual(refusal(413, '65536'));
    expect(await up.send('POST', '/api/sysmodules/kernel/kill')).toEqual(refusal(404, 'not a running sysmodule'));
    expect(await up.send('POST', '/api/runs?name=a.nro', readFileSync(counter))).toEqual(refusal(409, 'busy'));
    expect(await up.send('POST', '/api/runs?name=../a.nro', readFileSync(counter))).toEqual(refusal(400, 'name'));

    started.child.kill('SIGINT');
    expect(await started.finished).toMatchObject({ exitCode: 130, result: { cause: 'interrupted by SIGINT' } });
  });

  test('replaces a console that has broken down', async () => {
    const kernelOf = async () =>
      (await up.state().catch(() => undefined))?.processes.find(({ name }) => name === 'kernel');
    const { pid } = (await kernelOf())!;
    process.kill(pid, 'SIGKILL');
    await expect
      .poll(kernelOf, PATIENCE)
      .toSatisfy((kernel?: Process) => kernel?.state === 'running' && kernel.pid !== pid);
    const remote = await run(counter, { ...SESSION, flags: ['--console', up.address] });
    expect(remote.result.digest).toBe(plain.result.digest);
  });
});

test('neither watching, pausing nor the death of the gateway changes a run with --dashboard', async () => {
  const started = startRun(counter, { ...SESSION, flags: ['--dashboard'] });
  const dashboard = await dashboardOf(started);
  await expect
    .poll(async () => (await dashboard.send('POST', '/api/run/pace', { isPaused: true })).status, PATIENCE)
    .toBe(200);
  expect((await dashboard.run()).folder).toBe(path.resolve(started.folder));
  process.kill(childNamed(started.child.pid!, 'atoll gateway'), 'SIGKILL');
  const resume = () => dashboard.send('POST', '/api/run/pace', { isPaused: false }).catch(() => undefined);
  await expect.poll(resume, PATIENCE).toMatchObject({ status: 200 });
  const { result, exitCode, stderr } = await started.finished;
  expect(stderr).toContain('gateway was killed by SIGKILL');
  expect({ exitCode, digest: result.digest }).toEqual({ exitCode: 0, digest: plain.result.digest });
});
