// Builds the image, brings up the farm of deploy/farm.compose.yml with two workers, and runs a suite on it.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '#mesh/installation';
import { scratch, startAtoll } from '../harness/atoll';
import { freePort, newSecret } from './commands';
import { gatewayAt } from './remote-runs';
import { PATIENCE, stackOf } from './stack';

const SUITE = path.join(packageRoot, 'examples/counter/atoll.yaml');

const [port, natsPort, token, farmToken] = [await freePort(), await freePort(), newSecret(), newSecret()];
const stack = stackOf('deploy/farm.compose.yml', {
  ATOLL_TOKEN: token,
  ATOLL_FARM_TOKEN: farmToken,
  ATOLL_PUBLISH: `127.0.0.1:${port}`,
  ATOLL_FARM_PUBLISH: `127.0.0.1:${natsPort}`,
});

async function atoll(args: string[], isOnFarm = true) {
  const farm = { ATOLL_FARM: `nats://127.0.0.1:${natsPort}`, ATOLL_FARM_TOKEN: farmToken };
  const ended = await startAtoll(args, isOnFarm ? farm : {}).finished;
  expect(ended.exitCode, ended.stdout + ended.stderr).toBe(0);
  return ended;
}

const workers = async () => JSON.parse((await atoll(['farm', 'status', '--json'])).stdout).workers;

async function digestsOf(command: string[], isOnFarm?: boolean) {
  const out = scratch();
  await atoll([...command, SUITE, '--out', out], isOnFarm);
  const { cases } = JSON.parse(readFileSync(path.join(out, 'report.json'), 'utf8'));
  return cases.map(({ name, runs }: { name: string; runs: { result: { digest: string } }[] }) => [
    name,
    runs[0]!.result.digest,
  ]);
}

beforeAll(async () => {
  await stack.build();
  await stack.compose('up', '--detach', '--scale', 'worker=2');
});

afterAll(() => stack.remove());

test('the farm and two workers become healthy, and the dashboard wants its token', async () => {
  await stack.untilHealthy();
  expect(await workers()).toHaveLength(2);
  expect((await gatewayAt(port, token).request('/')).status).toBe(200);
  expect((await gatewayAt(port, 'wrong').request('/')).status).toBe(401);
});

test('a suite passes on both workers, with the digests of a local run', async () => {
  const onFarm = await digestsOf(['farm', 'submit']);
  expect(onFarm.length).toBeGreaterThan(2);
  expect(onFarm).toEqual(await digestsOf(['test'], false));
  await expect.poll(workers, PATIENCE).toSatisfy((all: { done: number }[]) => all.every(({ done }) => done > 0));
});

test('--scale takes a worker away, and the store outlasts its container', async () => {
  await stack.compose('up', '--detach', '--scale', 'worker=1', '--force-recreate');
  await stack.untilHealthy();
  await expect.poll(workers, PATIENCE).toHaveLength(1);
  expect(JSON.parse((await atoll(['farm', 'status', '--json'])).stdout).submissions).toHaveLength(1);
});
