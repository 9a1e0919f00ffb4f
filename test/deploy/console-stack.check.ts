// Builds the image, and runs nx.js on the console of docker-compose.yml.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as nro from '@tootallnate/nro';
import * as romfs from '@tootallnate/romfs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sysmodules } from '#horizon/catalog';
import { packageRoot } from '#mesh/installation';
import { CORES } from '#mesh/subjects';
import { run, scratch, type Run } from '../harness/atoll';
import { NXJS } from '../harness/guests';
import { freePort, newSecret } from './commands';
import { gatewayAt } from './remote-runs';
import { PATIENCE, stackOf, type Container } from './stack';

const MEMBERS = [...CORES, ...sysmodules.map(({ name }) => name).filter((name) => name !== 'sm')];

const PAINTER = `
  Switch.writeFileSync('sdmc:/note.txt', 'written in a container');
  const context = screen.getContext('2d');
  context.font = '64px system-ui';
  for (let frame = 0; frame < 20; frame++) {
    context.fillStyle = 'hsl(' + frame * 10 + ', 60%, 40%)';
    context.fillRect(0, 0, 1280, 720);
    context.fillStyle = 'white';
    context.fillText(new TextDecoder().decode(Switch.readFileSync('sdmc:/note.txt')), 100, 300);
    context.fillText(new Date().toISOString() + ' ' + crypto.getRandomValues(new Uint32Array(1)), 100, 400);
    await nextFrame();
  }`;

const SURVIVOR = `
  const count = (service, command) => {
    try {
      service.dispatchOut(command, 4);
      return 'works';
    } catch (error) {
      return 'fails with ' + error.message;
    }
  };
  const [ssl, settings] = [new Switch.Service('ssl'), new Switch.Service('set')];
  const [GetContextCount, GetRegionCode] = [1, 4];
  say('before: ssl ' + count(ssl, GetContextCount));
  while (count(ssl, GetContextCount) === 'works') await sleep(10);
  say('old ssl session ' + count(ssl, GetContextCount));
  say('old set session ' + count(settings, GetRegionCode));
  Switch.writeFileSync('sdmc:/after.txt', 'works');
  say('old fs session ' + new TextDecoder().decode(Switch.readFileSync('sdmc:/after.txt')));
  say('new ssl session ' + count(new Switch.Service('ssl'), GetContextCount));`;

/** An upload brings no card, so the script goes into the program's romfs. */
async function nxjsWith(body: string) {
  const prelude = readFileSync(path.join(packageRoot, 'test/harness/script-prelude.js'), 'utf8');
  const script = new Blob([`${prelude}\nglobalThis.evaluate(async () => {${body}\n});`]);
  const parts = await nro.decode(new Blob([readFileSync(NXJS)]));
  const packed = await nro.encode({ ...parts, romfs: await romfs.encode({ 'main.js': script }) });
  return path.join(scratch({ 'app.nro': new Uint8Array(await packed.arrayBuffer()) }), 'app.nro');
}

const [port, token] = [await freePort(), newSecret()];
const variables = { ATOLL_SECRET: newSecret(), ATOLL_TOKEN: token, ATOLL_PUBLISH: `127.0.0.1:${port}` };
const stack = stackOf('docker-compose.yml', variables);
const gateway = gatewayAt(port, token, PATIENCE);
const painter = await nxjsWith(PAINTER);
let local: Run;

/** A container that is killed with the engine's own command counts as stopped, and is not restarted. */
async function killProcessOf(service: string) {
  const { pid } = (await gateway.processes()).find(({ name }) => name === service)!;
  // The container may take the shell with it.
  await stack.attempt(['exec', '-T', service, 'sh', '-c', `kill -KILL ${pid}`]);
}

/** One fact about each container, by its service. */
async function survey<T>(fact: (container: Container) => T) {
  const containers = await stack.inspect();
  return Object.fromEntries(containers.map((at) => [at.Config.Labels['com.docker.compose.service']!, fact(at)]));
}

const servicesWhere = async (holds: (container: Container) => boolean) =>
  Object.entries(await survey(holds))
    .flatMap(([service, isSo]) => (isSo ? [service] : []))
    .sort();

beforeAll(async () => {
  await stack.build();
  local = await run(painter, { flags: ['--timeout', '15m'] });
  await stack.compose('up', '--detach');
  await gateway.untilRunning(MEMBERS);
});

afterAll(() => stack.remove());

test.each(['ATOLL_SECRET', 'ATOLL_TOKEN'])('%s has no default', async (name) => {
  const { exitCode, output } = await stack.attempt(['config'], { [name]: '' });
  expect(exitCode).not.toBe(0);
  expect(output).toContain('in .env; see docs/containers.md');
});

test('every container becomes healthy, and the gateway wants its token', async () => {
  await stack.untilHealthy();
  expect((await gatewayAt(port, 'wrong').request('/api/state')).status).toBe(401);
  expect(await stack.compose('logs', 'gateway')).not.toContain(token);
});

test('each process has a container, none is root, and only the gateway is published', async () => {
  const all = ['nats', 'gateway', ...MEMBERS].sort();
  expect(await servicesWhere(({ Config }) => Config.User === '1000:1000')).toEqual(all);
  expect(await servicesWhere(({ HostConfig }) => HostConfig.RestartPolicy.Name === 'unless-stopped')).toEqual(all);
  expect(await servicesWhere((at) => Object.keys(at.HostConfig.PortBindings ?? {}).length > 0)).toEqual(['gateway']);
  expect(await servicesWhere((at) => at.Mounts.some(({ Destination }) => Destination === '/memory'))).toEqual(
    [...CORES].sort(),
  );
});

test('ssl is not root, and sees neither runs nor guest memory', async () => {
  expect(await stack.shell('ssl', 'id -u; ls -A /data; ls /memory 2>/dev/null; echo "$ATOLL_TOKEN"')).toBe('1000\n\n');
  expect(await stack.shell('cpu-core', 'ls /memory')).toBe('atoll-mailbox\natoll-memory\n');
});

test('nx.js gives the digest and the frame of a local run', async () => {
  const { result } = await gateway.run(painter);
  expect(local.result.frames).toBeGreaterThan(15);
  expect(result).toMatchObject({ outcome: 'exited', digest: local.result.digest, frames: local.result.frames });
  const frame = Buffer.from(await (await gateway.request('/api/files/frame.png')).arrayBuffer());
  expect(frame.equals(readFileSync(local.file('frame.png')))).toBe(true);
});

test('killing ssl in mid-run fails only its sessions, and it comes back', async () => {
  const startedAt = await survey(({ State }) => State.StartedAt);
  await gateway.start(await nxjsWith(SURVIVOR));
  await gateway.untilOutput('before: ssl works');
  await killProcessOf('ssl');
  const { result, lines } = await gateway.finish();
  expect(lines.slice(1)).toEqual([
    expect.stringMatching(/old ssl session fails with .*module: 1, description: 123/),
    expect.stringMatching(/old set session works$/),
    expect.stringMatching(/old fs session works$/),
    expect.stringMatching(/new ssl session works$/),
  ]);
  expect([result.outcome, result.restarts]).toEqual(['exited', { ssl: 1 }]);
  await stack.untilHealthy('ssl');
  expect(await servicesWhere(({ State }) => !Object.values(startedAt).includes(State.StartedAt))).toEqual(['ssl']);
});

test('killing the kernel ends the run as an error, and the whole console comes back', async () => {
  await gateway.start(await nxjsWith(SURVIVOR));
  await gateway.untilOutput('before: ssl works');
  await killProcessOf('kernel');
  await expect.poll(() => stack.compose('logs', 'gateway'), PATIENCE).toMatch(/error: kernel has gone[^]*replaced/);
  await gateway.untilRunning(MEMBERS);
  expect((await gateway.run(painter)).result.digest).toBe(local.result.digest);
});
