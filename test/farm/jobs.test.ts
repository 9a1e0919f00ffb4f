// The farm's promises about single jobs, with workers whose behaviour a test can choose.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { FarmRun, JobEnd, Tree, type Content } from '#proto/farm';
import { NetworkMode } from '#proto/network';
import { enqueue } from '../../runner/farm/client/submit';
import { Vigil } from '../../runner/farm/client/vigil';
import { FILE_FLAGS, PLAIN_FLAGS } from '../../runner/farm/flags';
import { gather } from '../../runner/farm/store/pack';
import { Shelf } from '../../runner/farm/store/shelf';
import { JobUnpacker } from '../../runner/farm/worker/unpack-job';
import { runOptions } from '../../runner/options/settings';
import { scratch } from '../harness/atoll';
import { startFarm, until } from './harness';
import { orderOf, simulateWorker, success } from './simulated';

const served = await startFarm(['--lease', '1s', '--attempts', '3']);
const farm = await served.open();
const [packer, unpacker] = [farm.packer(0), farm.unpacker(0)];

async function recordsOf(id: string, count: number) {
  await until(async () => (await farm.results.count(`${id}.*`)) === count);
  const records = (await farm.results.list(`${id}.*`)).map(({ record }) => record!);
  return records.sort((a, b) => a.id!.index - b.id!.index);
}

test('a job that keeps killing workers is set aside with their names, and those that died with it are not', async () => {
  await enqueue(farm, orderOf('deadly', ['before', 'killer', 'after']), false);
  let [deaths, latest] = [0, { drain: async () => {} }];
  const startNext = async () => {
    const own = await served.open();
    let running = 0;
    latest = simulateWorker(own, { name: `worker ${deaths + 1}`, slots: 3 }, async (_, job) => {
      running++;
      // Until they have been at two deaths, the others are in the middle of their runs when the killer strikes.
      if (deaths < 2) await until(() => running === 3);
      if (job.id!.name !== 'killer' && deaths >= 2 && !own.connection.nats.isClosed()) return success(job);
      if (job.id!.name === 'killer') void own.close().then(() => (deaths++, startNext()));
      return new Promise(() => undefined);
    });
  };
  await startNext();
  const [before, killer, after] = await recordsOf('deadly', 3);
  expect([before!.end, killer!.end, after!.end, deaths]).toEqual([JobEnd.RAN, JobEnd.SET_ASIDE, JobEnd.RAN, 3]);
  const fates = [1, 2, 3].map((number) => `worker ${number}: died or fell silent`).join('; ');
  expect((await served.run('status')).stdout).toContain(`deadly     killer  no worker could finish it (${fates})`);
  await latest.drain();
});

test('a job that outlasts its lease stays with a worker that is alive', async () => {
  let starts = 0;
  const slowly = async (_: unknown, job) => {
    starts++;
    await new Promise((resolve) => setTimeout(resolve, 2500));
    return success(job);
  };
  const workers = [simulateWorker(farm, {}, slowly), simulateWorker(farm, {}, slowly)];
  await enqueue(farm, orderOf('slow', ['slow']), false);
  await recordsOf('slow', 1);
  await Promise.all(workers.map((worker) => worker.drain()));
  expect(starts).toBe(1);
});

test('of many results for one job, the first stands', async () => {
  const [job] = orderOf('raced', ['raced']).jobs;
  const resultOf = (worker: string) => {
    const { result } = success(job!);
    return { ...result, record: { ...result.record!, worker } };
  };
  await farm.settle(job!.id, resultOf('first'));
  await Promise.all(['second', 'third'].map((worker) => farm.settle(job!.id, resultOf(worker))));
  expect([await recordsOf('raced', 1), await farm.history.list('raced.*')]).toMatchObject([
    [{ worker: 'first' }],
    [{ worker: 'first' }],
  ]);
});

test('a waiting client queues again the jobs that are nowhere, and garbage on the queue stops no worker', async () => {
  const { jobs } = orderOf('lost', ['done', 'lost']);
  await farm.settle(jobs[0]!.id, success(jobs[0]!).result);
  const lane = { build: jobs[0]!.build, net: NetworkMode.OFF };
  await new Vigil(farm).check(jobs);
  expect(await farm.queue.status(lane)).toMatchObject({ waiting: 1 });
  await farm.queue.add({ ...jobs[1]!, id: { ...jobs[1]!.id, submission: '$' } }, 'garbage');
  const worker = simulateWorker(farm, {});
  await recordsOf('lost', 2);
  await until(async () => Object.values(await farm.queue.status(lane)).filter((count) => count === 0).length === 2);
  await worker.drain();
});

describe('files', () => {
  const treeOf = (place: string, kind: object = { $case: 'file', value: { pieces: [] } }) =>
    packer.bytes(deflateRawSync(Tree.encode({ entries: [{ path: place, kind }] } as Tree).finish()));

  test('senders of one file at once leave one copy, which is whole', async () => {
    const data = randomBytes(3 << 20);
    const before = await farm.storedBytes();
    const senders = await Promise.all([1, 2, 3].map(() => served.open()));
    const [content] = await Promise.all(senders.map((sender) => sender.packer(0).bytes(data)));
    expect((await unpacker.bytes(content)).equals(data)).toBe(true);
    expect((await farm.storedBytes()) - before).toBeLessThan(1.1 * data.length);
    await expect(unpacker.bytes({ pieces: [{ hash: 'absent', size: 1, data: Buffer.of() }] })).rejects.toThrow(
      'no longer has',
    );
  });

  test('a link in a run folder is not followed', async () => {
    const [folder, copy] = [scratch({ 'sd/own.txt': 'own' }), scratch()];
    symlinkSync(scratch({ secret: '' }), path.join(folder, 'sd/link'));
    await unpacker.folder(await packer.folder('it', gather(new Map(), '', folder, 'skip')), copy);
    expect(readdirSync(copy, { recursive: true })).toEqual(['sd', 'sd/own.txt']);
  });

  test.for(['../escaped', 'a/../../escaped', '/escaped', ''])('a tree cannot hold %j', async (place) => {
    const parent = scratch();
    for (const kind of [undefined, { $case: 'folder', value: {} }, { $case: 'unchanged', value: {} }]) {
      const unpacking = unpacker.folder(await treeOf(place, kind), path.join(parent, 'target'), async () => parent);
      await expect(unpacking).rejects.toThrow('would be outside its folder');
    }
    expect(readdirSync(parent)).toEqual([]);
  });

  test('a shelf drops the folders that were used longest ago, but none that a running job may need', async () => {
    const shelf = new Shelf(scratch());
    const add = async (text: string) => {
      const content = await packer.folder('it', gather(new Map(), '', scratch({ file: text.repeat(100) }), 'skip'));
      return shelf.folder(content, unpacker);
    };
    const [old, recent] = [await add('a'), await add('b')];
    const jobStartMs = performance.now();
    const used = await add('c');
    shelf.trim(200, jobStartMs);
    expect([old, recent, used].map(existsSync)).toEqual([false, true, true]);
    shelf.trim(0, jobStartMs);
    expect([recent, used].map(existsSync)).toEqual([false, true]);
    expect(readFileSync(path.join(await add('a'), 'file'), 'utf8')).toMatch(/^a{100}$/);
  });

  describe('no job can name a path or a port of its worker', async () => {
    const folder: Content = await treeOf('game.nro');
    const program = { flag: '', name: 'game.nro', folder };
    const unpack = (run: Partial<FarmRun>) =>
      new JobUnpacker(unpacker, new Shelf(scratch()), NetworkMode.OFF).run(
        { ...FarmRun.create(), program, net: NetworkMode.OFF, timeoutNs: 1, ...run },
        'run',
      );

    test('by a flag', async () => {
      const risky = runOptions().filter(({ flags }) => /file|dir|port|url|mode/.test(flags.split(' ')[1] ?? ''));
      expect(risky.map((option) => option.name())).toEqual(
        expect.arrayContaining([...FILE_FLAGS, 'sd', 'gdb', 'nats', 'net']),
      );
      for (const name of [...risky.map((option) => option.name()), 'out', 'seed=1 --sd'])
        await expect(unpack({ flags: [{ name, value: '/etc' }] })).rejects.toThrow(`a job cannot use --${name}`);
      await expect(unpack({ inputs: [{ ...program, flag: 'sd' }] })).rejects.toThrow('cannot use --sd');
      expect(runOptions().map((option) => option.name())).toEqual(expect.arrayContaining(PLAIN_FLAGS));
      const { job } = await unpack({ flags: [{ name: 'until', value: '--sd' }] });
      expect(job.flags).toEqual(['--net=off', '--until=--sd']);
    });

    test('by a name or a network mode', async () => {
      await expect(unpack({ program: { ...program, name: '../../etc/passwd' } })).rejects.toThrow('outside its folder');
      await expect(unpack({ net: NetworkMode.LOCAL })).rejects.toThrow('does not allow --net local');
      await expect(unpack({ net: NetworkMode.UNSPECIFIED })).rejects.toThrow('does not allow');
    });
  });
});
