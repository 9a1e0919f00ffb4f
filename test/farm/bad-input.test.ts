// Each trouble is named, and no job that the farm has accepted is lost to it.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BUILD } from '../../runner/farm/build.generated';
import { FARM_VERSION, SETTINGS, SETTINGS_KEY } from '../../runner/farm/store/layout';
import { Table } from '../../runner/farm/store/table';
import { NATS_SEARCH_PATH } from '../../runner/console/nats-server';
import { scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { start, startCommand, startFarm, suiteOf, TOKEN, until } from './harness';
import { makeDisk, obstacleToNamespaces } from './namespaces';
import { simulateWorker } from './simulated';

const acts = await buildGuest('test/runner/acts.c');
const suiteWith = (fields: object = {}, files = {}) =>
  suiteOf({ cases: [{ name: 'acts', program: acts, matrix: { seed: [1, 2] }, ...fields }] }, files);
const refusal = (exitCode: number, text: string) => ({ exitCode, stderr: expect.stringContaining(text) });
const store = scratch();
const farm = await startFarm(['--store', store, '--max-upload', '4M', '--capacity', '6M', '--keep', '30d']);
const inside = await farm.open();

function makeCertificate() {
  const folder = scratch();
  const [cert, key] = [path.join(folder, 'cert.pem'), path.join(folder, 'key.pem')];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=farm -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key], { stdio: 'pipe' });
  return { folder, cert, key };
}

test('wrong credentials, an address that is none and a server that is not there', async () => {
  const run = (url: string, ...args: string[]) => startCommand([...args, '--farm', url]).finished;
  const wrong = farm.url.replace('//', '//guess@');
  for (const args of [
    ['farm', 'worker'],
    ['test', suiteWith()],
  ]) {
    const ended = await run(wrong, ...args);
    expect(ended).toMatchObject(refusal(2, 'refuses these credentials'));
    expect(ended.stderr).not.toContain('guess');
  }
  expect(await run(farm.dashboardUrl, 'farm', 'status')).toMatchObject(refusal(2, 'that of its NATS server'));
  expect(await run(farm.url.replace('nats:', 'tls:'), 'farm', 'status')).toMatchObject(
    refusal(2, 'does not offer TLS'),
  );
  const taken = ['--store', scratch(), '--listen', new URL(farm.url).host];
  expect(await startCommand(['farm', 'serve', ...taken]).finished).toMatchObject(refusal(2, 'address already in use'));
});

test('a flag that names something of a host, and an upload that is too large, are refused before anything is accepted', async () => {
  expect(await farm.submit(suiteWith({ settings: { publish: 80 } })).finished).toMatchObject(
    refusal(2, '--publish cannot be used on a farm'),
  );
  const large = suiteWith({ sd: 'card' }, { 'card/large.bin': Buffer.alloc(5 << 20) });
  expect(await farm.submit(large).finished).toMatchObject(
    refusal(2, 'card: 5 MiB is too much; the farm takes at most 4 MiB'),
  );
  expect(await inside.submissions.list()).toEqual([]);
});

test('jobs outlast a worker of another build, a full farm and a server that is away', async () => {
  const other = simulateWorker(await farm.open(), { name: 'older', build: '0.0.1+0123456789ab' });
  const filling = (size: number) => suiteWith({ sd: 'card' }, { 'card/large.bin': randomBytes(size) });
  const impatient = await farm.submit(filling(3 << 20), '--patience', '1s').finished;
  expect(impatient).toMatchObject(
    refusal(4, `no worker takes jobs of Atoll ${BUILD} with --net off: older is Atoll 0.0.1+`),
  );
  const id = /atoll farm attach (\S+)"/.exec(impatient.stderr)![1]!;
  await other.drain();

  expect(await farm.submit(filling(4 << 20), '--patience', '1s').finished).toMatchObject(refusal(4, 'is full'));
  await farm.serve.stop();
  expect(await farm.run('status')).toMatchObject(
    refusal(4, `cannot reach the farm at ${new URL(farm.url).host}: connection refused`),
  );
  const worker = farm.startWorker();
  await worker.waitFor(/cannot reach the farm .*; waiting/);

  await startFarm(['--store', store, '--listen', new URL(farm.url).host, '--capacity', '20M']);
  expect((await farm.attach(id).reported).stdout).toContain('2 passed');
  expect((await farm.run('status')).stdout).toMatch(/of 20 MiB stored; results last 30 d/);
  await worker.stop();
});

test('a farm of a later version is left alone', async () => {
  const table = await Table.open(inside.connection, SETTINGS);
  await table.put(SETTINGS_KEY, { ...inside.settings, version: FARM_VERSION + 1, build: '9.0.0+f' });
  const later = refusal(2, `is of a later Atoll, 9.0.0+f: its data has version ${FARM_VERSION + 1}`);
  expect(await farm.run('worker')).toMatchObject(later);
  expect(await farm.run('serve', '--nats', farm.url)).toMatchObject(later);
  expect((await table.get(SETTINGS_KEY))!.version).toBe(FARM_VERSION + 1);
});

test("a worker's disk and then the server's fill up, and the jobs are done when there is room again", async ({
  skip,
}) => {
  const obstacle = obstacleToNamespaces();
  skip(obstacle !== undefined, obstacle);
  const [serverDisk, workerDisk] = [await makeDisk('32m'), await makeDisk('100m')];
  const small = await startFarm(['--store', serverDisk.folder, '--lease', '3s'], serverDisk);
  workerDisk.fill();
  const worker = await small.join(['--work', workerDisk.folder], workerDisk);
  const client = small.submit(suiteWith());
  await client.waitFor(/no worker takes jobs .* says that its disk is full/);

  serverDisk.fill();
  workerDisk.clear();
  // Depending on the write that fails, NATS refuses it or turns JetStream off.
  await until(() =>
    /storage of the farm .* is full|disk of .* is full; the farm needs/.test(
      worker.streams.stderr + small.serve.streams.stderr,
    ),
  );
  serverDisk.clear();
  expect((await client.reported).stdout).toContain('2 passed');
});

test('an existing server, with TLS and a password, needs a farm to be set up on it; results expire', async () => {
  const { folder, cert, key } = makeCertificate();
  const flags = `-a 127.0.0.1 -p -1 -js -sd ${folder} --user me --pass p@ss --tlscert ${cert} --tlskey ${key}`;
  const server = start(['nats-server', ...flags.split(' ')], { environment: { PATH: NATS_SEARCH_PATH } });
  const [, port] = await server.waitFor(/client connections on \S+:(\d+)[^]*Server is ready/);
  const url = `tls://me:p%40ss@localhost:${port}`;
  const status = (...more: string[]) => startCommand(['farm', 'status', '--farm', url, ...more]).finished;
  expect(await status()).toMatchObject(refusal(2, 'self-signed certificate; see --tls-ca'));
  expect(await status('--tls-ca', cert)).toMatchObject(refusal(4, 'has no farm'));

  const environment = { ATOLL_FARM_TLS_CA: cert, ATOLL_FARM_USER: 'me', ATOLL_FARM_PASSWORD: 'p@ss' };
  const outside = await startFarm(['--nats', url, '--keep', '2s'], { environment });
  expect(outside.url).toBe(`tls://localhost:${port}`);
  const id = (await outside.run('submit', suiteWith(), '--detach')).stdout.trim();
  expect(id).toMatch(/^\d+T/);
  await until(async () => JSON.parse((await outside.run('status', '--json')).stdout).storedBytes < 1000);
  expect(await outside.run('attach', id)).toMatchObject(refusal(2, 'it may have expired'));
});

test("the farm's own server makes a token if it is given none, and can use TLS", async () => {
  const { folder, cert, key } = makeCertificate();
  const own = await startFarm(['--store', folder, '--tls-cert', cert, '--tls-key', key], {
    environment: { ATOLL_FARM_TOKEN: '' },
  });
  const health = (token: string) =>
    startCommand(['farm', 'health', '--tls-ca', cert, '--farm', `tls://${token}@localhost:${new URL(own.url).port}`])
      .finished;
  expect((await health(TOKEN)).exitCode).toBe(2);
  expect(await health(readFileSync(path.join(folder, 'token'), 'utf8'))).toMatchObject({ exitCode: 0, stderr: '' });
});
