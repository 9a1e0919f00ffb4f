// The work queue. A job waits in the lane of its build and network, and is leased to one worker at a time.
import { AckPolicy, nanos, type ConsumerInfo, type ConsumerMessages, type JsMsg } from 'nats';
import { FarmJob, type FarmSettings } from '#proto/farm';
import type { NetworkMode } from '#proto/network';
import { networkMode, networkName } from '../network';
import type { Connection } from './connection';
import { JOB_STREAM, JOB_SUBJECT } from './layout';
import { ApiCode, apiCodeOf } from './trouble';

export interface Lane {
  build: string;
  net: NetworkMode;
}

export interface LaneStatus extends Lane {
  waiting: number;
  /** With a worker, or with one that has died and whose lease has yet to run out. */
  leased: number;
}

const PULL = { max_messages: 1, expires: 20_000 };
/** A worker has one pull open in each of its lanes. JetStream's default would admit 512 workers. */
const MAX_WORKERS = 100_000;
const UNLIMITED = -1;

export function laneOf({ build, runs }: FarmJob): Lane {
  return { build, net: Math.max(...runs.map(({ net }) => net)) };
}

export function laneName({ build, net }: Lane): string {
  return `${build.replaceAll(/[^\w-]/g, '_')}-${networkName(net)}`;
}

function subjectOf(lane: Lane, submission: string): string {
  return `${JOB_SUBJECT}.${laneName(lane)}.${submission}`;
}

function statusOf({ config, num_pending: waiting, num_ack_pending: leased }: ConsumerInfo): LaneStatus {
  const [build = '', net = ''] = config.description?.split(' ') ?? [];
  return { build, net: networkMode(net), waiting, leased };
}

export class Queue {
  private readonly known = new Map<string, ConsumerInfo>();

  constructor(
    private readonly connection: Connection,
    private readonly settings: () => FarmSettings,
  ) {}

  /** JetStream drops a second message with one id, so a repeated request adds the job once. */
  async add(job: FarmJob, messageId: string): Promise<void> {
    const subject = subjectOf(laneOf(job), job.id?.submission ?? '');
    const data = FarmJob.encode(job).finish();
    await this.connection.persist(() => this.connection.client.publish(subject, data, { msgID: messageId }));
  }

  /** Undefined if none came for a while, or on the signal. Throws at the first trouble. */
  async take(lane: Lane, signal: AbortSignal): Promise<JsMsg | undefined> {
    const { connection } = this;
    const info = this.known.get(laneName(lane)) ?? (await connection.persist(() => this.consumerOf(lane), 0));
    // After anything but a job, the lane itself is in doubt.
    this.known.delete(laneName(lane));
    let pull: ConsumerMessages | undefined;
    const stop = (): void => pull?.stop();
    signal.addEventListener('abort', stop);
    try {
      return await connection.persist(async () => {
        pull = await connection.client.consumers.getPullConsumerFor(info).fetch(PULL);
        if (signal.aborted) return undefined;
        for await (const message of pull) {
          this.known.set(laneName(lane), info);
          return message;
        }
        return undefined;
      }, 0);
    } finally {
      signal.removeEventListener('abort', stop);
      stop();
    }
  }

  /** Makes the lane if it is new. */
  async status(lane: Lane): Promise<LaneStatus> {
    return statusOf(await this.connection.persist(() => this.consumerOf(lane)));
  }

  /** Whether any job of the submission is still to be handed out or acknowledged in this lane. */
  async holds(lane: Lane, submission: string): Promise<boolean> {
    const { waiting, leased } = await this.status(lane);
    return waiting + leased > 0 && (await this.connection.countMessages(JOB_STREAM, subjectOf(lane, submission))) > 0;
  }

  async lanes(): Promise<LaneStatus[]> {
    return (await this.consumers()).map(statusOf);
  }

  async withdraw(submission: string): Promise<void> {
    const filter = `${JOB_SUBJECT}.*.${submission}`;
    await this.connection.persist(() => this.connection.manager.streams.purge(JOB_STREAM, { filter }));
  }

  async applyLease(): Promise<void> {
    const change = { ack_wait: nanos(this.settings().leaseMs) };
    for (const { name } of await this.consumers())
      await this.connection.persist(() => this.connection.manager.consumers.update(JOB_STREAM, name, change));
  }

  private consumers(): Promise<ConsumerInfo[]> {
    return this.connection.persist(async () => {
      const all: ConsumerInfo[] = [];
      for await (const info of this.connection.manager.consumers.list(JOB_STREAM)) all.push(info);
      return all;
    });
  }

  private async consumerOf(lane: Lane): Promise<ConsumerInfo> {
    const { consumers } = this.connection.manager;
    try {
      return await consumers.info(JOB_STREAM, laneName(lane));
    } catch (error) {
      if (apiCodeOf(error) !== ApiCode.ConsumerNotFound) throw error;
    }
    const { leaseMs, keepMs } = this.settings();
    // Deliveries are not limited here: a restart or a cut causes them too, so workers count the real attempts.
    return consumers.add(JOB_STREAM, {
      durable_name: laneName(lane),
      description: `${lane.build} ${networkName(lane.net)}`,
      filter_subject: subjectOf(lane, '*'),
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(leaseMs),
      max_ack_pending: UNLIMITED,
      max_waiting: MAX_WORKERS,
      inactive_threshold: nanos(keepMs),
    });
  }
}
