// How many jobs one server hands out and collects, when its workers do everything but run a guest.
import { AckPolicy, RetentionPolicy } from 'nats';
import { FarmJob } from '#proto/farm';
import { sideBySide } from '../../runner/console/pool';
import { Collector } from '../../runner/farm/client/collect';
import { enqueue, REQUESTS_AT_ONCE } from '../../runner/farm/client/submit';
import { orderOf, simulateWorker } from '../../test/farm/simulated';
import { inTurn, type Benchmark, type Figure } from '../benchmark';
import { Rig } from './rig';

const JOB_COUNT = 5000;
const WORKER_COUNTS = [10, 100, 1000];
const NAMES = Array.from({ length: JOB_COUNT }, (_, index) => `case ${index}`);
const BARE = 'BARE';

interface Cost {
  jobsPerSecond: number;
  serverMsPerJob: number;
}

async function costOf(rig: Rig, work: () => Promise<unknown>): Promise<Cost> {
  const [start, before] = [performance.now(), rig.serverProcessorMs()];
  await work();
  return {
    jobsPerSecond: (1000 * JOB_COUNT) / (performance.now() - start),
    serverMsPerJob: (rig.serverProcessorMs() - before) / JOB_COUNT,
  };
}

/** Each worker has a connection of its own. The time runs until the client has judged every result. */
async function onFarm(rig: Rig, workerCount: number): Promise<Cost> {
  const farms = await sideBySide(NAMES.slice(0, workerCount), REQUESTS_AT_ONCE, () => rig.connect());
  const workers = farms.map((farm) => simulateWorker(farm, {}));
  const order = orderOf('bench', NAMES);
  await rig.farm.submissions.put(order.submission.id, order.submission);
  const cost = await costOf(rig, () =>
    Promise.all([
      enqueue(rig.farm, order, true),
      new Collector(rig.farm, order, [], () => []).collect(new AbortController().signal),
    ]),
  );
  await Promise.all(workers.map((worker) => worker.drain()));
  await Promise.all(farms.map((farm) => farm.close()));
  return cost;
}

/** The same jobs through a work queue that keeps no attempts, results or histories. */
async function onBareQueue(rig: Rig): Promise<Cost> {
  const { client, manager } = rig.farm.connection;
  await manager.streams.add({ name: BARE, subjects: [BARE], retention: RetentionPolicy.Workqueue });
  await manager.consumers.add(BARE, { durable_name: BARE, ack_policy: AckPolicy.Explicit });
  const consumer = await client.consumers.get(BARE, BARE);
  const { jobs } = orderOf('bench', NAMES);
  const take = async (): Promise<unknown> => (await consumer.next())?.ackAck();
  return costOf(rig, () =>
    Promise.all([
      sideBySide(jobs, REQUESTS_AT_ONCE, (job) => client.publish(BARE, FarmJob.encode(job).finish())),
      sideBySide(jobs, REQUESTS_AT_ONCE, take),
    ]),
  );
}

export const farmThroughput: Benchmark = {
  name: 'farm-throughput',
  async run(rounds) {
    const figures: Figure[] = [];
    for (const count of WORKER_COUNTS) {
      const [farm, bare] = await inTurn(
        rounds,
        () => Rig.use((rig) => onFarm(rig, count)),
        () => Rig.use(onBareQueue),
      );
      const figure = (label: string, unit: string, of: keyof Cost): Figure => ({
        label,
        unit,
        atoll: farm.map((cost) => cost[of]),
        peer: { name: 'a bare work queue', values: bare.map((cost) => cost[of]) },
      });
      figures.push(
        figure(`${JOB_COUNT} jobs on ${count} simulated workers`, 'jobs/s', 'jobsPerSecond'),
        figure("The server's processor time for each", 'ms', 'serverMsPerJob'),
      );
    }
    return figures;
  },
};
