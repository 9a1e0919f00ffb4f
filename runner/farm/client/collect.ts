// Follows a submission's results until every case has been judged.
import type { CaseRecord, JobResult } from '#proto/farm';
import { sideBySide } from '../../console/pool';
import type { Assignment, Judge } from '../../run/venue';
import { Slots } from '../slots';
import { historyKey, identified, type Farm, type Identified } from '../store/farm';
import { RunFolders } from './run-folders';
import type { Order } from './submit';
import { Vigil } from './vigil';

/** Results that are being fetched, or whose verdicts are being written. */
const RESULTS_AT_ONCE = 16;
const QUIET_MS = 1500;

export class Collector {
  private readonly tally = { passed: 0, failed: 0, cached: 0 };

  /** The assignments are in the order of the jobs. */
  constructor(
    private readonly farm: Farm,
    private readonly order: Order,
    private readonly assignments: Assignment[],
    private readonly judge: Judge,
  ) {}

  /** Returns early on the signal. */
  async collect(signal: AbortSignal): Promise<void> {
    using folders = new RunFolders(this.farm);
    const slots = new Slots(RESULTS_AT_ONCE);
    const errors: unknown[] = [];
    try {
      for await (const [record, result] of this.results(() => signal.aborted || errors.length > 0)) {
        const release = await slots.take();
        this.receive(record, result, folders)
          .catch((error: unknown) => errors.push(error))
          .finally(release);
      }
    } finally {
      await slots.take(RESULTS_AT_ONCE);
    }
    if (errors.length > 0) throw errors[0];
    if (signal.aborted) return;
    const submission = await this.farm.submission(this.order.submission.id);
    await this.farm.submissions.put(submission.id, { ...submission, tally: this.tally });
  }

  private async *results(isOver: () => boolean): AsyncGenerator<[Identified<CaseRecord>, JobResult]> {
    const awaited = new Map(this.order.jobs.entries());
    const vigil = new Vigil(this.farm);
    let heardAtMs = performance.now();
    for await (const result of this.farm.results.follow(`${this.order.submission.id}.*`)) {
      if (isOver()) return;
      if (result?.record) {
        const record = identified(result.record);
        heardAtMs = performance.now();
        if (awaited.delete(record.id.index)) yield [record, result];
        if (awaited.size === 0) return;
      } else if (performance.now() - heardAtMs > QUIET_MS) await vigil.check([...awaited.values()]);
    }
  }

  private async receive(record: Identified<CaseRecord>, result: JobResult, folders: RunFolders): Promise<void> {
    const { id, wallTimeMs, worker, isCached } = record;
    const runs = [...(this.assignments[id.index]?.runs.entries() ?? [])];
    const ends = await sideBySide(runs, 1, ([index, run]) => folders.deliver(result, index, run));
    const failures = this.judge(id.index, { ends, wallTimeMs, farm: { worker, isCached } });
    const passed = failures.length === 0;
    this.tally[passed ? 'passed' : 'failed']++;
    if (isCached) this.tally.cached++;
    await this.farm.history.put(historyKey(id), { ...record, verdict: { passed, failures: shortened(failures) } });
  }
}

const KEPT_FAILURES = 20;
const KEPT_CHARACTERS = 1000;

function shortened(failures: string[]): string[] {
  return failures.slice(0, KEPT_FAILURES).map((failure) => failure.slice(0, KEPT_CHARACTERS));
}
