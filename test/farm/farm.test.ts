// One farm with one real worker, as its users see it.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { expect, test } from 'vitest';
import { wavHeader } from '#horizon/formats/wav';
import { packageRoot } from '#mesh/installation';
import { JobEnd } from '#proto/farm';
import { FarmReader } from '../../runner/index';
import { atoll, scratch } from '../harness/atoll';
import { buildGuest, NXJS } from '../harness/guests';
import { childNamed, childrenNamed } from '../harness/processes';
import { essenceOf } from './compare';
import { startCommand, startFarm, startReporting, suiteOf, TOKEN, until } from './harness';

const example = path.join(packageRoot, 'examples/counter');
const [counter, acts] = [await buildGuest('examples/counter/counter.c'), await buildGuest('test/runner/acts.c')];
const farm = await startFarm();
const work = scratch();
const worker = await farm.join(['--name', 'first', '--work', work]);
const inside = await farm.open();

const idOf = (text: string) => /as (\S+)\n/.exec(text)![1]!;
const spinning = (count: number) =>
  suiteOf({ cases: [{ name: 'spins', program: acts, args: 'spin', matrix: { seed: [...Array(count).keys()] } }] });
const untilStarted = (id: string) => until(() => inside.attempts.get(`${id}.0`));

test('a suite gives the reports, run folders and exit code of a local run, and then comes from the cache', async () => {
  const golden = path.join(example, 'golden/three.png');
  const files = {
    'card/count.txt': '4',
    'card/Deep/er/large.bin': randomBytes(5 << 20),
    'card/empty.txt': '',
    'moves.txt': 'wait 1s\nscreenshot start\npress A\npress Plus',
    'heard.wav': Buffer.concat([wavHeader(8000, 1, 2), Buffer.alloc(2)]),
  };
  const suite = suiteOf(
    {
      defaults: { program: counter, input: files['moves.txt'], settings: { net: 'off' } },
      cases: [
        { name: 'card', sd: 'card', expect: { files: { 'count.txt': { text: '5' } } } },
        {
          name: 'placed',
          sd: { 'sdmc:/a/b.txt': 'card/count.txt' },
          settings: { microphone: 'heard.wav', docked: true },
        },
        { name: 'wrong frame', expect: { frames: { golden } } },
        { name: 'outside', sd: { '../x': 'moves.txt' } },
        { name: 'crash', program: acts, args: ['fault', 'two words'], settings: { record: false } },
        { name: 'dashes', stop: { until: '--sd' } },
      ],
    },
    files,
  );
  symlinkSync(path.join(example, 'card'), path.join(suite, '../card/linked'));
  const local = await startReporting(['test', suite, '--jobs', '1']).reported;
  const remote = await startReporting(['test', suite, '--farm', farm.url]).reported;
  expect(local.cases.map(({ passed }) => passed)).toEqual([true, true, false, false, false, true]);
  expect(essenceOf(remote)).toEqual(essenceOf(local));
  expect(remote.exitCode).toBe(1);
  expect(readFileSync(path.join(remote.cases[4]!.runs[0]!.runFolder, 'crash.txt'), 'utf8')).toContain('acts.c:');
  const sentOnce = await inside.storedBytes();
  expect(sentOnce).toBeLessThan(6 << 20);

  const cachedOf = ({ cases }: typeof remote) => cases.map((one) => one.farm!.isCached);
  const again = await farm.submit(suite).reported;
  expect(cachedOf(again)).toEqual([true, true, true, false, true, true]);
  expect(essenceOf(again)).toEqual(essenceOf(local));
  writeFileSync(path.join(suite, '../card/count.txt'), '6');
  const changed = await farm.submit(suite).reported;
  expect(cachedOf(changed)).toEqual([false, false, true, false, true, true]);
  expect(changed.cases[0]!.passed).toBe(false);
  expect(cachedOf(await farm.submit(suite, '--no-cache', '--filter', 'crash').reported)).toEqual([false]);
  expect((await inside.storedBytes()) - sentOnce).toBeLessThan(1 << 20);
});

test('--update writes goldens at home, and the history of a case shows the build that changed its frame', async () => {
  const suite = suiteOf(
    {
      cases: [
        { name: 'first frame', program: 'game.nro', stop: { frames: 1 }, expect: { frames: { golden: 'a.png' } } },
      ],
    },
    { 'game.nro': readFileSync(counter) },
  );
  const submit = (...flags: string[]) => farm.submit(suite, '--suite-name', 'game', '--label', ...flags).reported;
  expect((await submit('one', '--update')).exitCode).toBe(0);
  expect(readFileSync(path.join(suite, '../a.png'))).toEqual(readFileSync(path.join(example, 'golden/none.png')));
  writeFileSync(path.join(suite, '../game.nro'), readFileSync(await buildGuest('test/suites/stray-pixel.c')));
  expect((await submit('two')).exitCode).toBe(1);

  const reader = new FarmReader({ servers: [new URL(farm.url).host], token: TOKEN });
  const [one, two] = await reader.history('game', 'first frame');
  expect([one, two]).toMatchObject([
    { id: { label: 'one' }, worker: 'first', verdict: { passed: true } },
    { id: { label: 'two' }, verdict: { passed: false, failures: [expect.stringContaining('1 pixel differs')] } },
  ]);
  expect(one!.id.programHash).not.toBe(two!.id.programHash);
  expect(one!.runs[0]!.frameHash).not.toBe(two!.runs[0]!.frameHash);
  const folder = scratch();
  expect(await reader.fetchRunFolder(one!.id.submission, 0, 0, folder)).toBe(true);
  expect(readFileSync(path.join(folder, 'frame.png'))).toEqual(readFileSync(path.join(suite, '../a.png')));
  expect(await reader.fetchRunFolder(one!.id.submission, 1, 0, folder)).toBe(false);
  expect((await reader.submissions(1))[0]).toMatchObject({ label: 'two', done: 1, tally: { failed: 1 } });
  await reader.close();
});

test('a job sees no file of the one before and no network, and its recording holds no second copy of nx.js', async () => {
  let visits = 0;
  const server = createServer((socket) => (visits++, socket.end())).listen(0, '127.0.0.1');
  await until(() => server.listening);
  const script = `
    (async () => {
      const seen = Switch.readDirSync('sdmc:/').filter((name) => !name.startsWith('nxjs'));
      Switch.writeFileSync('sdmc:/left.txt', 'behind');
      await fetch('http://127.0.0.1:${(server.address() as AddressInfo).port}/').catch(() => {});
      Switch.writeFileSync('sdmc:/seen.json', JSON.stringify(seen));
      Switch.exit();
    })();`;
  const common = { program: NXJS, sd: { 'nxjs.js': 'a.js' }, expect: { files: { 'seen.json': { text: '[]' } } } };
  const before = await inside.storedBytes();
  const suite = suiteOf({ cases: [{ name: 'nx.js', ...common, matrix: { seed: [1, 2, 3] } }] }, { 'a.js': script });
  const { stdout, cases } = await farm.submit(suite).reported;
  expect([stdout, visits]).toEqual([expect.stringContaining('3 passed'), 0]);
  expect((await inside.storedBytes()) - before).toBeLessThan(1.5 * readFileSync(NXJS).length);
  expect(readdirSync(path.join(work, readdirSync(work)[0]!))).toEqual(['shelf']);
  const { runFolder, result } = cases[2]!.runs[0]!;
  expect((await atoll('replay', runFolder)).stderr).toContain(`the same digest, ${result!.digest}`);
  const kernel = childNamed(worker.child.pid, 'kernel');
  expect(readFileSync(`/proc/${kernel}/environ`, 'utf8')).not.toContain(TOKEN);

  const online = suiteOf({ cases: [{ name: 'online', ...common, settings: { net: 'local' } }] }, { 'a.js': script });
  const waiting = farm.submit(online);
  await waiting.waitFor(/no worker takes jobs .* --net local: first allows only --net off/);
  const trusted = await farm.join(['--name', 'trusted', '--net', 'local']);
  expect([(await waiting.reported).exitCode, visits]).toEqual([0, 1]);
  expect(await inside.cache.list()).not.toContainEqual(
    expect.objectContaining({ record: expect.objectContaining({ worker: 'trusted' }) }),
  );
  await trusted.stop();
  server.close();
});

test('the consoles of a case are one job, and meet over ldn', async () => {
  const consoles = [0, 1].map((number) => ({ name: `player ${number}`, args: number }));
  const pair = {
    name: 'pair',
    program: await buildGuest('test/network/pair.c'),
    expect: { text: ' 0 failed' },
    consoles,
  };
  const { stdout, cases } = await farm.submit(suiteOf({ cases: [pair] })).reported;
  expect([stdout, cases[0]!.runs.length]).toEqual([expect.stringContaining('1 passed, 0 failed'), 2]);
});

test('a sweep finds on a farm what it finds at home', async () => {
  const input = path.join(scratch({ 'moves.txt': 'wait 100ms\npress A 2 times\npress Plus' }), 'moves.txt');
  const flags = [await buildGuest('test/suites/forgetful.c'), '--input', input, '--only', 'fs.OpenFile', '--jobs', '1'];
  const out = scratch();
  const sweep = async (...more: string[]) => {
    const { exitCode, stdout } = await startCommand(['sweep', ...flags, '--out', out, ...more]).finished;
    return { exitCode, stdout, report: readFileSync(path.join(out, 'sweep.json'), 'utf8'), left: readdirSync(out) };
  };
  const remote = await sweep('--farm', farm.url);
  expect(remote).toMatchObject({ exitCode: 1, stdout: expect.stringContaining('kernel.InvalidHandle') });
  expect(await sweep('--net', 'off')).toEqual(remote);
});

test('a client detaches and returns, and cancelling one submission leaves those around it', async () => {
  const quick = (seed: number) =>
    suiteOf({ cases: [{ name: 'quick', program: acts, matrix: { seed: [seed, seed + 1] } }] });
  const blocker = farm.submit(spinning(3));
  const blocking = idOf((await blocker.waitFor(/accepted.*\n/))[0]);
  await untilStarted(blocking);
  expect(await blocker.stop('SIGINT')).toMatchObject({
    exitCode: 130,
    stderr: expect.stringContaining(`attach ${blocking}`),
  });

  const detach = async (suite: string) => (await farm.run('submit', suite, '--detach')).stdout.trim();
  const [earlier, doomed, later] = [await detach(quick(10)), await detach(spinning(2)), await detach(quick(20))];
  expect((await farm.run('cancel', doomed)).stdout).toBe('cancelled 2 of 2 cases\n');
  const status = JSON.parse((await farm.run('status', '--json')).stdout);
  expect(status.queues.find(({ net }) => net === 'off')).toMatchObject({ waiting: 6, leased: 1 });
  expect(status.workers).toMatchObject([{ name: 'first', slots: 1, net: 'off' }]);

  await farm.run('cancel', blocking);
  // Nothing but the workers' own progress brings these about: no client is there to queue them again.
  for (const id of [earlier, later]) await until(async () => (await inside.results.count(`${id}.*`)) === 2);
  expect((await farm.attach(later).reported).stdout).toContain('2 passed, 0 failed');
  const cancelled = await farm.attach(doomed).reported;
  expect([cancelled.exitCode, cancelled.stdout]).toEqual([1, expect.stringContaining('its submission was cancelled')]);
  expect((await farm.run('status')).stdout).toMatch(new RegExp(`${earlier} .* 2/2 +not collected`));
  expect((await farm.run('attach', earlier, spinning(1))).stderr).toContain('it lacks the case quick [seed=10]');
  expect(await farm.run('attach', '*')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('no submission *'),
  });
});

test('Ctrl-C of "atoll test" cancels', async () => {
  const client = startReporting(['test', spinning(2), '--farm', farm.url]);
  const id = idOf((await client.waitFor(/accepted.*\n/))[0]);
  expect((await client.stop('SIGINT')).exitCode).toBe(130);
  expect((await inside.results.list(`${id}.*`)).map(({ record }) => record!.end)).toEqual([
    JobEnd.CANCELLED,
    JobEnd.CANCELLED,
  ]);
  expect(existsSync(path.join(client.out, 'report.json'))).toBe(false);
});

test('a job whose console breaks down is tried again, and SIGTERM lets a worker finish its job and take no other', async () => {
  const cases = [1, 2].map((seed) => ({
    name: `case ${seed}`,
    program: acts,
    args: 'spin',
    timeout: '3s',
    settings: { seed },
  }));
  const id = (await farm.run('submit', suiteOf({ cases: cases.slice(0, 1) }), '--detach')).stdout.trim();
  await untilStarted(id);
  for (const kernel of childrenNamed(worker.child.pid, 'kernel')) process.kill(kernel, 'SIGKILL');
  await until(async () => (await inside.attempts.get(`${id}.0`))!.attempts.length === 2);
  const next = (await farm.run('submit', suiteOf({ cases }), '--detach')).stdout.trim();
  await untilStarted(next);
  const { exitCode, stderr } = await worker.stop();
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining('tried again: kernel was killed by SIGKILL')]);
  expect((await inside.results.get(`${id}.0`))!.record!.runs).toMatchObject([{ outcome: 'timeout' }]);
  expect((await inside.results.list(`${next}.*`)).map(({ record }) => record!.runs[0]!.outcome)).toEqual(['timeout']);
  expect([await inside.workers.list(), readdirSync(work)]).toEqual([[], []]);
  expect(await farm.run('health', '--worker')).toMatchObject({
    exitCode: 4,
    stderr: expect.stringContaining('no worker'),
  });
});
