// Workers that are real in all but their consoles. The benchmarks use them too.
import { FarmJob, FarmRun, JobEnd, Submission } from '#proto/farm';
import { NetworkMode } from '#proto/network';
import { BUILD } from '../../runner/farm/build.generated';
import type { Order } from '../../runner/farm/client/submit';
import { resultFor, type Farm } from '../../runner/farm/store/farm';
import { Worker, type Performance, type Performer, type Post } from '../../runner/farm/worker/worker';

export function success(job: FarmJob): Performance {
  return { result: resultFor(job, { end: JobEnd.RAN }), mishap: '', isRepeatable: true };
}

export function simulateWorker(
  farm: Farm,
  post: Partial<Post>,
  perform: Performer['perform'] = async (_, job) => success(job),
) {
  const defaults = { name: 'simulated', build: BUILD, slots: 1, net: NetworkMode.OFF };
  const worker = new Worker(farm, { ...defaults, ...post }, { trouble: () => '', perform });
  const finished = worker.run();
  // One whose connection is closed under it has died.
  finished.catch(() => undefined);
  return { drain: () => (worker.drain(), finished) };
}

/** One job for each name, with nothing to run unless `run` says so. */
export function orderOf(id: string, names: string[], run: Partial<FarmRun> = {}): Order {
  const jobs = names.map((name, index) => ({
    ...FarmJob.create({ build: BUILD }),
    runs: [{ ...FarmRun.create({ net: NetworkMode.OFF, arguments: [id, name] }), ...run }],
    id: { submission: id, index, suite: id, name, label: '', programHash: '', submittedAtMs: Date.now() },
  }));
  return { submission: Submission.create({ id, caseCount: jobs.length }), jobs };
}
