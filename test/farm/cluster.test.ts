import { expect, test } from 'vitest';
import { NATS_SEARCH_PATH } from '../../runner/console/nats-server';
import { JOB_STREAM } from '../../runner/farm/store/layout';
import { freePort } from '../deploy/commands';
import { scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { start, startFarm, suiteOf, TOKEN } from './harness';

async function startCluster() {
  const routes = [await freePort(), await freePort(), await freePort()].map((port) => `nats://127.0.0.1:${port}`);
  const startServer = async (route: string, index: number) => {
    const name = `server-${index}`;
    const own = `-a 127.0.0.1 -p -1 -js -sd ${scratch()} --auth ${TOKEN} --name ${name}`;
    const shared = `--cluster_name farm --cluster ${route} --routes ${routes.join(',')}`;
    const server = start(['nats-server', ...`${own} ${shared}`.split(' ')], {
      environment: { PATH: NATS_SEARCH_PATH },
    });
    const [, place] = await server.waitFor(/client connections on (\S+)[^]*Server is ready/);
    return { ...server, name, url: `nats://${place}` };
  };
  return Promise.all(routes.map(startServer));
}

test('a farm with three replicas finishes a suite although the server that leads its queue is lost', async () => {
  const servers = await startCluster();
  const farm = await startFarm(['--nats', servers.map(({ url }) => url).join(','), '--replicas', '3', '--lease', '3s']);
  const { cluster, config } = await (await farm.open()).connection.manager.streams.info(JOB_STREAM);
  expect(config.num_replicas).toBe(3);
  await farm.join();

  const program = await buildGuest('test/runner/acts.c');
  const client = farm.submit(suiteOf({ cases: [{ name: 'acts', program, matrix: { seed: [...Array(20).keys()] } }] }));
  await client.waitFor(/^ok /m);
  await servers.find(({ name }) => name === cluster!.leader)!.stop('SIGKILL');
  expect(await client.reported).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('20 passed') });
});
