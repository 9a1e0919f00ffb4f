// A farm, as its clients, workers and dashboard see it: JetStream and nothing else. No process of ours is in charge.
import { CaseId, CaseRecord, FarmJob, JobEnd } from '#proto/farm';
import type { FarmSettings, JobAttempts, JobResult, Submission, WorkerStatus } from '#proto/farm';
import { ConsoleError, UsageError } from '../../errors';
import type { FarmAddress } from '../address';
import { Connection, type Temper } from './connection';
import * as layout from './layout';
import { Packer } from './pack';
import { hashOf, Pieces } from './pieces';
import { Queue } from './queue';
import { Table } from './table';
import { ApiCode, apiCodeOf, FarmTrouble } from './trouble';
import { Unpacker } from './unpack';

/** A job or a record that has its id, as all do that Atoll wrote. */
export type Identified<T> = T & { id: CaseId };

const PROBE_KEY = 'probe';
const CASE_KEY_LENGTH = 24;

export function identified<T extends { id: CaseId | undefined }>(message: T): Identified<T> {
  return { ...message, id: message.id ?? CaseId.create() };
}

export function jobKey({ submission, index }: Pick<CaseId, 'submission' | 'index'>): string {
  return `${submission}.${index}`;
}

export function caseKey({ suite, name }: Pick<CaseId, 'suite' | 'name'>): string {
  return hashOf(JSON.stringify([suite, name])).slice(0, CASE_KEY_LENGTH);
}

export function historyKey(id: CaseId): string {
  return `${id.submission}.${caseKey(id)}`;
}

/** All that a result depends on, and not what the case is called. */
export function cacheKey({ build, runs }: FarmJob): string {
  return hashOf(FarmJob.encode({ build, runs, id: undefined, generation: 0 }).finish());
}

export function isSubmissionId(text: string): boolean {
  return /^[\w-]{1,64}$/.test(text);
}

export function resultFor(job: FarmJob, record: Partial<CaseRecord>): JobResult {
  const { id, build, generation } = job;
  return {
    record: { ...CaseRecord.create(), ...record, id, build, finishedAtMs: Date.now() },
    folders: [],
    generation,
  };
}

/** Undefined if this server has no farm. */
export async function readSettings(connection: Connection): Promise<FarmSettings | undefined> {
  const table = await Table.open(connection, layout.SETTINGS);
  const settings = await table.get(layout.SETTINGS_KEY).catch((error: Error) => {
    if (apiCodeOf(error.cause) !== ApiCode.StreamNotFound) throw error;
  });
  if (!settings || settings.version <= layout.FARM_VERSION) return settings ?? undefined;
  const versions = `its data has version ${settings.version}, and this Atoll reads up to ${layout.FARM_VERSION}`;
  throw new UsageError(`the farm at ${connection.place} is of a later Atoll, ${settings.build}: ${versions}`);
}

export class Farm {
  readonly queue: Queue;

  private constructor(
    readonly connection: Connection,
    public settings: FarmSettings,
    private readonly pieces: Pieces,
    private readonly own: Table<FarmSettings>,
    readonly submissions: Table<Submission>,
    readonly workers: Table<WorkerStatus>,
    readonly results: Table<JobResult>,
    readonly attempts: Table<JobAttempts>,
    readonly setAside: Table<CaseRecord>,
    readonly history: Table<CaseRecord>,
    readonly cache: Table<JobResult>,
  ) {
    this.queue = new Queue(connection, () => this.settings);
  }

  /** Fails at once if the farm is not there; the temper is for what happens later. */
  static async open(address: FarmAddress, temper: Temper): Promise<Farm> {
    const connection = await Connection.open(address, { patienceMs: 0 });
    try {
      const settings = await readSettings(connection);
      if (!settings) {
        throw new FarmTrouble(
          `the NATS server at ${connection.place} has no farm; "atoll farm serve --nats" makes one`,
        );
      }
      const pieces = await Pieces.open(connection);
      connection.temper = temper;
      return new Farm(
        connection,
        settings,
        pieces,
        await Table.open(connection, layout.SETTINGS),
        await Table.open(connection, layout.SUBMISSIONS),
        await Table.open(connection, layout.WORKERS),
        await Table.open(connection, layout.RESULTS),
        await Table.open(connection, layout.ATTEMPTS),
        await Table.open(connection, layout.SET_ASIDE),
        await Table.open(connection, layout.HISTORY),
        await Table.open(connection, layout.CACHE),
      );
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  packer(generation: number): Packer {
    return new Packer(this.pieces, generation, this.settings.maxUpload);
  }

  unpacker(generation: number): Unpacker {
    return new Unpacker(this.pieces, generation);
  }

  async refreshSettings(): Promise<void> {
    this.settings = (await readSettings(this.connection)) ?? this.settings;
  }

  /** A full server still answers every read, so only a write shows it. */
  probe(): Promise<void> {
    return this.own.put(PROBE_KEY, this.settings);
  }

  async storedBytes(): Promise<number> {
    return (await this.connection.persist(() => this.connection.manager.getAccountInfo())).storage;
  }

  async submission(id: string): Promise<Submission> {
    const submission = isSubmissionId(id) ? await this.submissions.get(id) : undefined;
    if (!submission) throw new UsageError(`the farm has no submission ${id}; it may have expired`);
    return submission;
  }

  /** Gives a job its result, unless it has one. Whoever comes second helps the first, who may have died since. */
  async settle(id: CaseId, result: JobResult): Promise<void> {
    const isFirst = await this.results.create(jobKey(id), result);
    const { record } = isFirst ? result : ((await this.results.get(jobKey(id))) ?? {});
    if (!record) throw new ConsoleError(`the result of ${id.name} is on the farm and cannot be read`);
    await Promise.all([
      this.history.create(historyKey(id), record),
      record.end === JobEnd.SET_ASIDE && this.setAside.put(jobKey(id), record),
    ]);
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
