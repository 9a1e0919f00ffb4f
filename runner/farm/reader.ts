// Looks at a farm and changes nothing: for `atoll farm status` and the dashboard.
import type { CaseRecord, FarmSettings, Submission, WorkerStatus } from '#proto/farm';
import { sideBySide } from '../console/pool';
import type { FarmAddress } from './address';
import { RunFolders } from './client/run-folders';
import { caseKey, Farm, identified, isSubmissionId, jobKey, type Identified } from './store/farm';
import type { LaneStatus } from './store/queue';

export type FarmCase = Identified<CaseRecord>;

export interface SubmissionStatus extends Omit<Submission, 'jobs' | 'generation'> {
  /** How many of its cases have their result. */
  done: number;
}

export interface FarmStorage {
  settings: FarmSettings;
  storedBytes: number;
}

const COUNTS_AT_ONCE = 8;

/** Connects when it is first asked. While the farm is away every method rejects, with a message for a person. */
export class FarmReader {
  private opening: Promise<Farm> | undefined;

  constructor(private readonly address: FarmAddress) {}

  async storage(): Promise<FarmStorage> {
    const farm = await this.farm();
    await farm.refreshSettings();
    return { settings: farm.settings, storedBytes: await farm.storedBytes() };
  }

  async workers(): Promise<WorkerStatus[]> {
    const workers = await (await this.farm()).workers.list();
    return workers.sort((a, b) => a.name.localeCompare(b.name) || a.startedAtMs - b.startedAtMs);
  }

  /** One for each build of Atoll and network mode. */
  async queues(): Promise<LaneStatus[]> {
    return (await this.farm()).queue.lanes();
  }

  /** The latest first. */
  async submissions(limit: number): Promise<SubmissionStatus[]> {
    const all = await (await this.farm()).submissions.list();
    const latest = all.sort((a, b) => b.submittedAtMs - a.submittedAtMs).slice(0, limit);
    return sideBySide(latest, COUNTS_AT_ONCE, (submission) => this.statusOf(submission));
  }

  async submission(id: string): Promise<SubmissionStatus | undefined> {
    const submission = isSubmissionId(id) ? await (await this.farm()).submissions.get(id) : undefined;
    return submission && this.statusOf(submission);
  }

  /** Those of a submission that have their result, in the suite's order. */
  async cases(submission: string): Promise<FarmCase[]> {
    const records = isSubmissionId(submission) ? await (await this.farm()).history.list(`${submission}.*`) : [];
    return records.map(identified).sort((a, b) => a.id.index - b.id.index);
  }

  /** One case across submissions, the oldest first. */
  async history(suite: string, name: string): Promise<FarmCase[]> {
    const records = await (await this.farm()).history.list(`*.${caseKey({ suite, name })}`);
    return records.map(identified).sort((a, b) => a.id.submittedAtMs - b.id.submittedAtMs);
  }

  /** The latest first. */
  async setAside(): Promise<FarmCase[]> {
    return (await (await this.farm()).setAside.list()).map(identified).reverse();
  }

  /** Writes the folder of a case's run, counted from 0, into a new or empty one. False if there is no such run. */
  async fetchRunFolder(submission: string, index: number, run: number, target: string): Promise<boolean> {
    if (!isSubmissionId(submission) || !Number.isSafeInteger(index)) return false;
    const farm = await this.farm();
    const result = await farm.results.get(jobKey({ submission, index }));
    using folders = new RunFolders(farm);
    return result !== undefined && (await folders.fetch(result, run, target));
  }

  async close(): Promise<void> {
    await (await this.opening?.catch(() => undefined))?.close();
  }

  private async statusOf({ jobs, generation, ...submission }: Submission): Promise<SubmissionStatus> {
    const { id, tally, caseCount } = submission;
    return { ...submission, done: tally ? caseCount : await (await this.farm()).results.count(`${id}.*`) };
  }

  private farm(): Promise<Farm> {
    this.opening ??= Farm.open(this.address, { patienceMs: 0 }).then(
      (farm) => {
        void farm.connection.nats.closed().then(() => (this.opening = undefined));
        return farm;
      },
      (error: unknown) => {
        this.opening = undefined;
        throw error;
      },
    );
    return this.opening;
  }
}
