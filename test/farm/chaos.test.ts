// `npm run chaos` runs this with 500 cases.
import path from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '#mesh/installation';
import { JobEnd } from '#proto/farm';
import { RESULTS, streamOfBucket } from '../../runner/farm/store/layout';
import { scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';
import { childNamed } from '../harness/processes';
import { essenceOf } from './compare';
import { startFarm, startReporting, suiteOf, until } from './harness';
import { makeNetwork, obstacleToNamespaces } from './namespaces';

const CASE_COUNT = Number(process.env.ATOLL_CHAOS_CASES ?? 40);
const KILL_COUNT = Math.ceil(CASE_COUNT / 50) + 1;
const LIMIT_MS = 180_000 + 3000 * CASE_COUNT;

/** The guest looks at the buttons every 16 ms. */
function pressesThatSpell(index: number) {
  return [...index.toString(8)].flatMap((digit) => [`wait ${32 * (Number(digit) + 1)}ms`, 'press A']);
}

/** A tenth crash. Each of the others has a digest of its own, and some fail their expectations. */
async function suiteOfManyKinds() {
  const [counter, acts] = [await buildGuest('examples/counter/counter.c'), await buildGuest('test/runner/acts.c')];
  const cases = Array.from({ length: CASE_COUNT }, (_, index) => {
    const name = `case ${index}`;
    if (index % 10 === 9) return { name, program: acts, args: ['fault'], settings: { seed: index } };
    return {
      name,
      program: counter,
      input: ['wait for "count"', ...pressesThatSpell(index), 'press Plus'],
      ...(index % 3 === 0 && { sd: path.join(packageRoot, 'examples/counter/card') }),
      ...(index % 7 === 0 && { faults: 'fs.Write,error=NotEnoughFreeSpaceSdCard' }),
      expect: { 'no-text': 'not saved' },
    };
  });
  return suiteOf({ defaults: { settings: { net: 'off' } }, cases });
}

test(
  `each of ${CASE_COUNT} cases gets one result, the local one, while workers die, one is cut off and NATS restarts`,
  { timeout: LIMIT_MS },
  async ({ skip }) => {
    const obstacle = obstacleToNamespaces();
    if (obstacle) console.warn(`Skipped, since ${obstacle}`);
    skip(obstacle !== undefined, obstacle);
    const suite = await suiteOfManyKinds();
    const local = await startReporting(['test', suite]).reported;
    expect(new Set(local.cases.map(({ runs }) => runs[0]!.result!.digest)).size).toBeGreaterThan(0.9 * CASE_COUNT);

    const { hub, hosts } = await makeNetwork(3);
    const store = scratch();
    const farm = await startFarm(['--store', store, '--listen', hub.address, '--lease', '3s', '--attempts', '10'], hub);
    const startWorker = (index: number) => farm.startWorker(['--name', `worker-${index}`], hosts[index]);
    const workers = hosts.map((_, index) => startWorker(index));
    for (const worker of workers) await worker.waitFor(/has joined/);

    const client = farm.submit(suite);
    const judged = () => client.streams.stdout.match(/^(ok|FAIL) /gm)?.length ?? 0;
    const reach = (share: number) => until(() => judged() >= share * CASE_COUNT || client.child.exitCode, LIMIT_MS);
    const killWorkers = async () => {
      for (let kill = 0; kill < KILL_COUNT; kill++) {
        await reach(0.1 + (0.7 * kill) / KILL_COUNT);
        await workers[kill % 2]!.stop('SIGKILL');
        workers[kill % 2] = startWorker(kill % 2);
      }
    };
    const cutOneOff = async () => {
      await reach(0.2);
      hosts[2]!.cut();
      // Long after its lease has run out, it comes back with the result of a job that another has done.
      await workers[2]!.waitFor(/connection .* is lost/);
      hosts[2]!.mend();
      await workers[2]!.waitFor(/connection .* is back/);
    };
    const restartNats = async () => {
      await reach(0.5);
      process.kill(childNamed(farm.serve.child.pid, 'nats'), 'SIGKILL');
      await farm.serve.waitFor(/NATS is back/);
    };
    const [remote] = await Promise.all([client.reported, killWorkers(), cutOneOff(), restartNats()]);

    expect(remote.stderr).toContain('is back');
    expect([judged(), remote.exitCode]).toEqual([CASE_COUNT, local.exitCode]);
    expect(essenceOf(remote)).toEqual(essenceOf(local));

    // The workers hand in all that they hold, and then the store is looked at from outside the namespaces.
    for (const worker of workers) await worker.waitFor(/has joined/);
    expect((await Promise.all(workers.map((worker) => worker.stop()))).map(({ exitCode }) => exitCode)).toEqual([
      0, 0, 0,
    ]);
    await farm.serve.stop();
    const stored = await (await startFarm(['--store', store])).open();
    const { state } = await stored.connection.manager.streams.info(streamOfBucket(RESULTS));
    expect({ results: state.messages, everWritten: state.last_seq }).toEqual({
      results: CASE_COUNT,
      everWritten: CASE_COUNT,
    });
    const records = (await stored.results.list()).map(({ record }) => record!);
    expect(records.filter(({ end }) => end !== JobEnd.RAN)).toEqual([]);
    const repeated = (await stored.attempts.list()).filter(({ attempts }) => attempts.length > 1).length;
    expect(repeated).toBeGreaterThan(0);
    const shares = hosts.map((_, index) => records.filter(({ worker }) => worker === `worker-${index}`).length);
    console.log(
      `${KILL_COUNT} workers were killed, ${repeated} jobs were repeated, and the hosts did ${shares.join(', ')}`,
    );
  },
);
