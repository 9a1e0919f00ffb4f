// What a farm keeps where in JetStream, and for how long. All of it is released: a change needs a new FARM_VERSION.
import { DiscardPolicy, nanos, RetentionPolicy, StorageType, type StreamConfig } from 'nats';
import { CaseRecord, FarmSettings, JobAttempts, JobResult, Submission, WorkerStatus } from '#proto/farm';
import { Empty } from '#proto/sysmodule';
import type { Connection } from './connection';
import type { Bucket } from './table';

export const FARM_VERSION = 1;

/** The work queue. Its subjects go on with .LANE.SUBMISSION, and each lane has one consumer. */
export const JOB_STREAM = 'ATOLL_JOBS';
export const JOB_SUBJECT = 'atoll-farm.jobs';
/** Plain NATS: tells the workers a submission's id. */
export const CANCEL_SUBJECT = 'atoll-farm.cancel';
/** The object store. Its names are GENERATION/HASH. */
export const PIECE_BUCKET = 'ATOLL_PIECES';

export const SETTINGS_KEY = 'settings';
export const SETTINGS: Bucket<FarmSettings> = { name: 'ATOLL_FARM', type: FarmSettings };
/** By id. */
export const SUBMISSIONS: Bucket<Submission> = { name: 'ATOLL_SUBMISSIONS', type: Submission };
export const WORKERS: Bucket<WorkerStatus> = { name: 'ATOLL_WORKERS', type: WorkerStatus };
/** By SUBMISSION.INDEX. */
export const RESULTS: Bucket<JobResult> = { name: 'ATOLL_RESULTS', type: JobResult };
export const ATTEMPTS: Bucket<JobAttempts> = { name: 'ATOLL_ATTEMPTS', type: JobAttempts };
export const SET_ASIDE: Bucket<CaseRecord> = { name: 'ATOLL_SET_ASIDE', type: CaseRecord };
/** By SUBMISSION.CASE, where the case is a hash of its suite and name. */
export const HISTORY: Bucket<CaseRecord> = { name: 'ATOLL_HISTORY', type: CaseRecord };
/** By a hash of the build and the runs. */
export const CACHE: Bucket<JobResult> = { name: 'ATOLL_CACHE', type: JobResult };
/** By the name of a piece that somebody has begun to send. */
export const UPLOADS: Bucket<Empty> = { name: 'ATOLL_UPLOADS', type: Empty };

const DUPLICATE_WINDOW_MS = 120_000;
/** After this, a sender that is too slow or has died holds up nobody else. */
const UPLOAD_CLAIM_MS = 5000;

export function streamOfBucket({ name }: { name: string }): string {
  return `KV_${name}`;
}

/** Makes what is missing, and gives what exists the lifetimes of these settings. */
export async function layOut(connection: Connection, settings: FarmSettings): Promise<void> {
  const { client, manager } = connection;
  const { keepMs, leaseMs, replicas } = settings;
  const limits = (lifeMs: number): Partial<StreamConfig> => ({
    max_age: nanos(lifeMs),
    duplicate_window: nanos(Math.min(lifeMs || Infinity, DUPLICATE_WINDOW_MS)),
    num_replicas: replicas,
  });
  const make = (stream: string, lifeMs: number, create: () => Promise<unknown>): Promise<unknown> =>
    connection.persist(async () => {
      await create();
      return manager.streams.update(stream, limits(lifeMs));
    });

  const kept = [SUBMISSIONS, RESULTS, ATTEMPTS, SET_ASIDE, HISTORY, CACHE].map(({ name }) => ({ name, ttl: keepMs }));
  const others = [
    { ...WORKERS, ttl: leaseMs },
    { ...UPLOADS, ttl: UPLOAD_CLAIM_MS },
    { ...SETTINGS, ttl: 0 },
  ];
  for (const { name, ttl } of [...kept, ...others])
    await make(streamOfBucket({ name }), ttl, () => client.views.kv(name, { ttl, replicas }));
  await make(`OBJ_${PIECE_BUCKET}`, 2 * keepMs, () => client.views.os(PIECE_BUCKET, { replicas }));
  await make(JOB_STREAM, keepMs, async () => {
    if ((await manager.streams.names(`${JOB_SUBJECT}.>`).next()).includes(JOB_STREAM)) return;
    await manager.streams.add({
      ...limits(keepMs),
      name: JOB_STREAM,
      subjects: [`${JOB_SUBJECT}.>`],
      retention: RetentionPolicy.Workqueue,
      storage: StorageType.File,
      discard: DiscardPolicy.New,
    });
  });
}
