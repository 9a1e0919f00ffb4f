// The console of docker-compose.yml without an engine: its commands and variables, and a restart policy of our own.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { packageRoot } from '#mesh/installation';
import { IMAGE_ROOT } from '../../deploy/containers/compose';
import { NATS_SEARCH_PATH } from '../../runner/console/nats-server';
import { PATIENCE } from '../gateway/gateway';
import { ATOLL, run, scratch, startAtoll, type Run } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { attempt, freePort, newSecret } from './commands';
import { gatewayAt } from './remote-runs';

const MEMBERS = ['kernel', 'cpu-core', 'gpu-core', 'settings'];

const file = readFileSync(path.join(packageRoot, 'docker-compose.yml'), 'utf8');
const { services } = parse(file, { merge: true, maxAliasCount: -1 });
const [natsPort, port, secret, token] = [await freePort(), await freePort(), newSecret(), newSecret()];
const [data, memory, temporary] = [scratch(), scratch(), scratch()];
const gateway = gatewayAt(port, token);
const survivor = await buildGuest('test/faults/survivor.c');
const children = new Map<string, ChildProcess>();
let [log, isStopping] = ['', false];
let local: Run;

/** Each container becomes a loopback address, and each volume a folder. */
function localize(name: string, text: string) {
  return text
    .replace(/\$\{ATOLL_SECRET.*\}/, secret)
    .replace(/\$\{ATOLL_TOKEN.*\}/, token)
    .replace(/^\/tmp\//, `${temporary}/${name}-`)
    .replace(/^\/memory$/, memory)
    .replace(/^4222$/, `${natsPort}`)
    .replace(/^4000$/, `${port}`)
    .replace('nats:4222', `127.0.0.1:${natsPort}`)
    .replace('0.0.0.0', '127.0.0.1')
    .replace(new RegExp(`^${name}$`), MEMBERS.includes(name) ? `127.0.0.${2 + MEMBERS.indexOf(name)}` : name)
    .replace(IMAGE_ROOT, packageRoot)
    .replace(/^atoll$/, ATOLL)
    .replace(/^node$/, process.execPath);
}

function environmentOf(name: string) {
  const variables = Object.entries<string>(services[name].environment).map(([key, at]) => [key, localize(name, at)]);
  return { ...process.env, PATH: NATS_SEARCH_PATH, ...Object.fromEntries(variables) };
}

function keepRunning(name: string) {
  const command = (services[name].command as string).split(' ').map((word) => localize(name, word));
  const child = spawn('setpriv', ['--pdeathsig', 'KILL', ...command], { cwd: data, env: environmentOf(name) });
  children.set(name, child);
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
  child.on('close', () => isStopping || keepRunning(name));
}

async function isHealthy(name: string) {
  const command = (services[name].healthcheck.test as string[]).slice(1).map((word) => localize(name, word));
  return (await attempt(command, { env: environmentOf(name) })).exitCode === 0;
}

const CRASH = ['--fault', 'set.GetLanguageCode,crash,when=3'];

beforeAll(async () => {
  // The worst order.
  for (const name of ['gateway', ...MEMBERS.toReversed(), 'nats']) keepRunning(name);
  local = await run(survivor, { flags: CRASH });
  await gateway.untilRunning(MEMBERS).catch((cause) => Promise.reject(new Error(log.slice(-4000), { cause })));
});

afterAll(() => {
  isStopping = true;
  for (const child of children.values()) child.kill('SIGKILL');
});

test('a run in which a sysmodule is made to crash has the digest of a local one', async () => {
  const { result, lines } = await gateway.run(survivor, CRASH);
  expect(lines.at(-1)).toBe('f601, then en-US');
  expect(result).toMatchObject({ digest: local.result.digest, restarts: { settings: 1 } });
  expect(await Promise.all(['nats', 'gateway', 'kernel'].map(isHealthy))).toEqual([true, true, true]);
  expect(await isHealthy('ssl')).toBe(false);
  expect(log).not.toContain(token);
});

test('a sysmodule that is killed, from outside or through the gateway, fails its sessions and comes back', async () => {
  for (const kill of [
    () => children.get('settings')!.kill('SIGKILL'),
    () => gateway.request('/api/sysmodules/settings/kill', Buffer.of()),
  ]) {
    await gateway.start(survivor);
    await gateway.untilOutput('started');
    await kill();
    const { result, lines } = await gateway.finish();
    expect([result.outcome, result.restarts, lines.at(-1)]).toEqual(['exited', { settings: 1 }, 'f601, then en-US']);
  }
});

test('a path that the other containers would not see is refused', async () => {
  const card = scratch();
  const response = await gateway.upload(survivor, ['--sd', card]);
  expect([response.status, (await response.json()).error]).toEqual([
    409,
    expect.stringContaining(`${card} is outside`),
  ]);
});

test('the death of a core ends the run, and every member is replaced', async () => {
  const before = MEMBERS.map((name) => children.get(name));
  await gateway.start(survivor);
  await gateway.untilOutput('started');
  children.get('gpu-core')!.kill('SIGKILL');
  await expect.poll(() => log, PATIENCE).toMatch(/error: gpu-core has gone[^]*has been replaced/);
  await gateway.untilRunning(MEMBERS);
  expect(MEMBERS.filter((name) => before.includes(children.get(name)))).toEqual([]);
  expect((await gateway.run(survivor, CRASH)).result.digest).toBe(local.result.digest);
});

test('a wrong or missing secret is named', async () => {
  const wrong = await startAtoll(['up', '--attach'], { ...environmentOf('gateway'), ATOLL_SECRET: 'wrong' }).finished;
  expect(wrong).toMatchObject({ exitCode: 4, stderr: expect.stringContaining('refuses this ATOLL_SECRET') });
  const missing = await startAtoll(['up', '--attach']).finished;
  expect(missing).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('--attach needs ATOLL_NATS_URL') });
});

test('SIGTERM ends the gateway in order', async () => {
  isStopping = true;
  const child = children.get('gateway')!;
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
