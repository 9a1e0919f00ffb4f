// Takes jobs from the queue and sees each to its one result.
//
// A job is acknowledged only after its result is stored, and a result is stored only if there is none. So a worker may
// die or be cut off at any point, and two may do the same job, without a case getting no result or two.
import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { JsMsg } from 'nats';
import { FarmJob, JobEnd, WorkerStatus, type JobAttempt, type JobResult } from '#proto/farm';
import type { NetworkMode } from '#proto/network';
import { ConsoleError, reasonOf, UsageError } from '../../errors';
import { NETWORK_MODES } from '../network';
import { Slots, type Release } from '../slots';
import { cacheKey, identified, isSubmissionId, jobKey, resultFor, type Farm, type Identified } from '../store/farm';
import { CANCEL_SUBJECT } from '../store/layout';
import type { Lane } from '../store/queue';

export interface Performance {
  result: JobResult;
  /** If there is one, the result stands only when the job has had all its attempts. */
  mishap: string;
  /** Whether the cache may give the result again. */
  isRepeatable: boolean;
}

export interface Performer {
  /** Why no job should be taken for now, or nothing. */
  trouble(): string;
  perform(farm: Farm, job: FarmJob, signal: AbortSignal): Promise<Performance>;
}

export interface Post {
  name: string;
  build: string;
  slots: number;
  net: NetworkMode;
}

interface Lease {
  job: Identified<FarmJob>;
  message: JsMsg;
  cancellation: AbortController;
  isStarted: boolean;
}

const BEATS_IN_A_LEASE = 4;
const REST_MS = 500;
/** From then on a job has the worker to itself, so that one that kills workers takes no others with it. */
const SHARED_ATTEMPTS = 2;

function readJob({ data }: JsMsg): Identified<FarmJob> | undefined {
  try {
    const job = identified(FarmJob.decode(data));
    return isSubmissionId(job.id.submission) ? job : undefined;
  } catch {
    return undefined;
  }
}

function describeAttempts(attempts: JobAttempt[]): string {
  const fates = attempts.map(({ worker, trouble }) => `${worker}: ${trouble || 'died or fell silent'}`);
  return `no worker could finish it (${fates.join('; ')})`;
}

export class Worker {
  private readonly status: WorkerStatus;
  private readonly slots: Slots;
  private readonly leases = new Map<string, Lease>();
  private readonly draining = new AbortController();
  /** Why the farm has no more use for this worker. */
  private dismissal: Error | undefined;

  constructor(
    private readonly farm: Farm,
    private readonly post: Post,
    private readonly performer: Performer,
  ) {
    const id = randomBytes(8).toString('hex');
    this.status = { ...WorkerStatus.create(), ...post, id, host: hostname(), startedAtMs: Date.now() };
    this.slots = new Slots(post.slots);
  }

  /** Resolves when it has drained. */
  async run(onJoined?: () => void): Promise<void> {
    const { farm, post } = this;
    const over = new AbortController();
    const cancellations = farm.connection.nats.subscribe(CANCEL_SUBJECT, {
      callback: (error, message) => error ?? this.cancel(message.string()),
    });
    try {
      await this.report();
      onJoined?.();
      void this.beat(over.signal);
      const lanes = NETWORK_MODES.filter((net) => net <= post.net).map((net) => ({ build: post.build, net }));
      await Promise.all(lanes.map((lane) => this.serve(lane)));
      await this.slots.take(post.slots);
      if (this.dismissal) throw this.dismissal;
    } finally {
      over.abort();
      cancellations.unsubscribe();
      await farm.workers.delete(this.status.id, 0).catch(() => undefined);
    }
  }

  /** Finishes the jobs that it has started, and takes no more. */
  drain(): void {
    this.status.isDraining = true;
    this.draining.abort();
    void this.report();
  }

  private async serve(lane: Lane): Promise<void> {
    const { signal } = this.draining;
    const { connection, queue } = this.farm;
    while (!signal.aborted) {
      (await this.slots.take())();
      try {
        if (signal.aborted) return;
        if (this.checkTrouble()) await setTimeout(REST_MS);
        else await this.admit(await queue.take(lane, signal));
      } catch (error) {
        // A cluster that is electing leaders, or a server on a new disk, may deny for a while that the streams exist.
        if (!(error instanceof ConsoleError) || connection.nats.isClosed()) throw error;
        connection.note(`${error.message}; waiting`);
        await setTimeout(REST_MS);
      }
    }
  }

  /** Resolves when the job has its slot, or has been dealt with. */
  private async admit(message: JsMsg | undefined): Promise<void> {
    if (!message) return;
    const job = readJob(message);
    if (!job) {
      this.farm.connection.note(`dropped a message on ${message.subject} that is not a job`);
      return message.term();
    }
    const key = jobKey(job.id);
    // Its lease ran out while this worker was cut off, and it has come back to the same one.
    if (this.leases.has(key)) return;
    const earlier = message.redelivered ? ((await this.farm.attempts.get(key))?.attempts ?? []) : [];
    const lease = { job, message, cancellation: new AbortController(), isStarted: false };
    this.leases.set(key, lease);
    const isSuspect = earlier.length >= Math.min(SHARED_ATTEMPTS, this.farm.settings.attempts - 1 || 1);
    void this.hold(lease, earlier, await this.slots.take(isSuspect ? this.post.slots : 1));
  }

  private async hold(lease: Lease, earlier: JobAttempt[], release: Release): Promise<void> {
    const { job, message } = lease;
    try {
      const isWilling = !this.draining.signal.aborted && !this.checkTrouble();
      if (isWilling && (await this.attempt(lease, earlier))) message.ack();
      else message.nak(REST_MS);
    } catch (error) {
      // Its lease will run out.
      this.farm.connection.note(`${job.id.name} of ${job.id.submission} is left to others: ${reasonOf(error)}`);
    } finally {
      this.leases.delete(jobKey(job.id));
      release();
    }
  }

  /** False if another worker should try. */
  private async attempt(lease: Lease, earlier: JobAttempt[]): Promise<boolean> {
    const [{ farm }, { job, cancellation }, worker] = [this, lease, this.post.name];
    const key = jobKey(job.id);
    const conclude = (result: JobResult): Promise<boolean> => farm.settle(job.id, result).then(() => true);
    const setAside = (attempts: JobAttempt[]): Promise<boolean> =>
      conclude(resultFor(job, { end: JobEnd.SET_ASIDE, reason: describeAttempts(attempts) }));
    if (earlier.length >= farm.settings.attempts) return setAside(earlier);

    // The attempt is on record before the job can do any harm.
    const withMine = (trouble: string): JobAttempt[] => [...earlier, { worker, trouble }];
    const [existing] = await Promise.all([farm.results.get(key), farm.attempts.put(key, { attempts: withMine('') })]);
    if (existing) return conclude(existing);
    lease.isStarted = true;
    const { result, mishap, isRepeatable } = await this.performer
      .perform(farm, job, cancellation.signal)
      .catch((error: unknown) => ({ result: undefined, mishap: reasonOf(error), isRepeatable: false }));
    if (cancellation.signal.aborted) return true;
    if (mishap && earlier.length + 1 < farm.settings.attempts) {
      farm.connection.note(`${job.id.name} of ${job.id.submission} will be tried again: ${mishap}`);
      await farm.attempts.put(key, { attempts: withMine(mishap) });
      return false;
    }
    if (!result?.record) return setAside(withMine(mishap));
    result.record.worker = worker;
    await Promise.all([isRepeatable && farm.cache.put(cacheKey(job), result), conclude(result)]);
    this.status.done++;
    return true;
  }

  /** Its cases have their results by now. */
  private cancel(submission: string): void {
    for (const { job, cancellation } of this.leases.values())
      if (job.id.submission === submission) cancellation.abort();
  }

  private checkTrouble(): string {
    const trouble = (this.status.trouble = this.performer.trouble());
    if (trouble) this.farm.connection.note(`this worker takes no jobs while ${trouble}`);
    return trouble;
  }

  private async report(): Promise<void> {
    const running = [...this.leases.values()].filter(({ isStarted }) => isStarted).map(({ job }) => job.id);
    await this.farm.workers.put(this.status.id, { ...this.status, running }, 0).catch(() => undefined);
  }

  private async beat(over: AbortSignal): Promise<void> {
    const { farm } = this;
    let refreshing: Promise<unknown> | undefined;
    const rest = (): Promise<boolean> =>
      setTimeout(farm.settings.leaseMs / BEATS_IN_A_LEASE, true, { signal: over }).catch(() => false);
    while ((await rest()) && !farm.connection.nats.isClosed()) {
      for (const { message } of this.leases.values()) message.working();
      this.checkTrouble();
      void this.report();
      refreshing ??= this.refreshSettings().finally(() => (refreshing = undefined));
    }
  }

  /** Its operator may shorten the lease, or upgrade the farm, under a running worker. */
  private async refreshSettings(): Promise<void> {
    try {
      await this.farm.refreshSettings();
    } catch (error) {
      if (!(error instanceof UsageError)) return;
      this.dismissal = error;
      this.drain();
    }
  }
}
