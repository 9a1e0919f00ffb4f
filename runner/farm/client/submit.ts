// Puts a submission on the farm, and takes one off it.
import { FarmJob, FarmJobs, JobEnd, type Submission } from '#proto/farm';
import { NetworkMode } from '#proto/network';
import { sideBySide } from '../../console/pool';
import { ConsoleError, UsageError } from '../../errors';
import type { Assignment } from '../../run/venue';
import { formatSize } from '../sizes';
import { cacheKey, identified, jobKey, resultFor, type Farm, type Identified } from '../store/farm';
import { CANCEL_SUBJECT } from '../store/layout';
import { generationAt } from '../store/pieces';
import { laneName, laneOf, type Lane } from '../store/queue';
import { checkFlags, JobPacker } from './pack-job';

/** A submission that the farm has accepted. */
export interface Order {
  submission: Submission;
  jobs: Identified<FarmJob>[];
}

export const REQUESTS_AT_ONCE = 64;
/** The rest of the storage is for the results of what has been accepted. */
const ADMITTED_SHARE = 0.9;
const HEADER_ROOM = 1024;

export function lanesOf(jobs: FarmJob[]): Lane[] {
  return [...new Map(jobs.map(laneOf).map((lane) => [laneName(lane), lane])).values()];
}

async function checkRoom(farm: Farm): Promise<void> {
  const [stored, { capacity }] = [await farm.storedBytes(), farm.settings];
  if (capacity === 0 || stored < ADMITTED_SHARE * capacity) return;
  const sizes = `${formatSize(stored)} of ${formatSize(capacity)}`;
  throw new ConsoleError(`the storage of the farm at ${farm.connection.place} is too full for more work: ${sizes}`);
}

/** Sends the files, and stores the whole list of jobs, from which any client can put the missing ones on the queue. */
export async function propose(farm: Farm, described: Submission, assignments: Assignment[]): Promise<Order> {
  for (const { runs } of assignments) for (const { job } of runs) checkFlags(job);
  await checkRoom(farm);
  const { id: submissionId, suite, label, submittedAtMs, build } = described;
  const packer = farm.packer(generationAt(submittedAtMs, farm.settings));
  const [jobPacker, { generation }] = [new JobPacker(packer), packer];
  const maxSize = (farm.connection.nats.info?.max_payload ?? Infinity) - HEADER_ROOM;
  const jobs: Order['jobs'] = [];
  for (const [index, { name, runs }] of assignments.entries()) {
    const programHash = jobPacker.programHash(runs);
    const id = { submission: submissionId, index, suite, name, label, programHash, submittedAtMs };
    const job = { id, build, generation, runs: await sideBySide(runs, 1, (run) => jobPacker.run(run)) };
    if (FarmJob.encode(job).finish().length > maxSize)
      throw new UsageError(
        `the settings of the case ${name} are more than the farm's ${formatSize(maxSize)} a message`,
      );
    jobs.push(job);
  }
  const list = await packer.bytes(FarmJobs.encode({ jobs }).finish(), { isShared: true });
  const submission = { ...described, caseCount: jobs.length, jobs: list, generation };
  await farm.submissions.put(submission.id, submission);
  return { submission, jobs };
}

async function answerFromCache(farm: Farm, job: Identified<FarmJob>): Promise<boolean> {
  if (job.runs.some(({ net }) => net !== NetworkMode.OFF)) return false;
  const earlier = await farm.cache.get(cacheKey(job));
  // The files of anything older could expire before this submission does.
  if (!earlier || earlier.generation < generationAt(job.generation - 1, farm.settings)) return false;
  await farm.settle(job.id, { ...earlier, record: resultFor(job, { ...earlier.record, isCached: true }).record });
  return true;
}

export async function enqueue(farm: Farm, { jobs }: Order, usesCache: boolean, signal?: AbortSignal): Promise<void> {
  for (const lane of lanesOf(jobs)) await farm.queue.status(lane);
  await sideBySide(jobs, REQUESTS_AT_ONCE, async (job) => {
    if (signal?.aborted || (usesCache && (await answerFromCache(farm, job)))) return;
    await farm.queue.add(job, jobKey(job.id));
  });
}

export async function findOrder(farm: Farm, id: string): Promise<Order> {
  const submission = await farm.submission(id);
  const { jobs } = FarmJobs.decode(await farm.unpacker(submission.generation).bytes(submission.jobs));
  return { submission, jobs: jobs.map(identified) };
}

/** Every case without a result gets "cancelled" as its one result. Returns how many did. */
export async function cancelOrder(farm: Farm, { submission, jobs }: Order): Promise<number> {
  const done = new Set((await farm.history.list(`${submission.id}.*`)).map(({ id }) => id?.index));
  const open = jobs.filter(({ id }) => !done.has(id.index));
  if (open.length === 0) return 0;
  await farm.submissions.put(submission.id, { ...submission, isCancelled: true });
  await farm.queue.withdraw(submission.id);
  await sideBySide(open, REQUESTS_AT_ONCE, (job) =>
    farm.settle(job.id, resultFor(job, { end: JobEnd.CANCELLED, reason: 'its submission was cancelled' })),
  );
  farm.connection.nats.publish(CANCEL_SUBJECT, submission.id);
  return open.length;
}
