// What a client looks into when no result has come for a while.
import type { FarmJob, WorkerStatus } from '#proto/farm';
import { sideBySide } from '../../console/pool';
import { networkName } from '../network';
import { jobKey, type Farm, type Identified } from '../store/farm';
import { laneName, laneOf, type Lane } from '../store/queue';
import { FarmTrouble } from '../store/trouble';
import { lanesOf, REQUESTS_AT_ONCE } from './submit';

const NAMED_WORKERS = 3;

function objectionTo(worker: WorkerStatus, { build, net }: Lane): string | undefined {
  if (worker.build !== build) return `${worker.name} is Atoll ${worker.build}`;
  if (worker.net < net) return `${worker.name} allows only --net ${networkName(worker.net)}`;
  return worker.trouble ? `${worker.name} says that ${worker.trouble}` : undefined;
}

function whyUnserved(lane: Lane, workers: WorkerStatus[]): string | undefined {
  const objections = workers.map((worker) => objectionTo(worker, lane));
  if (objections.includes(undefined)) return undefined;
  const why = [...new Set(objections)].slice(0, NAMED_WORKERS).join('; ') || 'the farm has none';
  return `no worker takes jobs of Atoll ${lane.build} with --net ${networkName(lane.net)}: ${why}`;
}

export class Vigil {
  private unservedSinceMs: number | undefined;

  constructor(private readonly farm: Farm) {}

  /** The jobs are of one submission. Throws when the farm has been of no use for as long as the client's patience. */
  async check(awaited: Identified<FarmJob>[]): Promise<void> {
    const { connection } = this.farm;
    await this.farm.probe();
    const lanes = lanesOf(awaited);
    for (const lane of lanes) await this.replaceLost(lane, awaited);
    const workers = await this.farm.workers.list();
    const reasons = lanes.flatMap((lane) => whyUnserved(lane, workers) ?? []);
    for (const reason of reasons) connection.note(`${reason}; waiting`);
    // The cases that can be done are done first.
    this.unservedSinceMs = reasons.length < lanes.length ? undefined : (this.unservedSinceMs ?? performance.now());
    if (performance.now() - (this.unservedSinceMs ?? Infinity) >= connection.temper.patienceMs)
      throw new FarmTrouble(reasons.join('; '));
  }

  /** A submitter may have died half way, and a server that loses power loses its last writes. */
  private async replaceLost(lane: Lane, awaited: Identified<FarmJob>[]): Promise<void> {
    const { queue, results } = this.farm;
    if (await queue.holds(lane, awaited[0]?.id.submission ?? '')) return;
    // A job leaves the queue only after its result is stored.
    const jobs = awaited.filter((job) => laneName(laneOf(job)) === laneName(lane));
    await sideBySide(jobs, REQUESTS_AT_ONCE, async (job) => {
      if (!(await results.get(jobKey(job.id)))) await queue.add(job, `${jobKey(job.id)}.${Date.now()}`);
    });
  }
}
