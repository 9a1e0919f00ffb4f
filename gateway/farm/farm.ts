// The farm that a gateway shows. It only reads.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { NetworkMode } from '#proto/network';
import { FarmReader, NETWORK_MODES, networkName, reasonOf, type FarmAddress } from '../../runner/index';
import { Refusal, Status } from '../errors';
import { Watcher } from '../watcher';
import { comparedByName, historyOf, presentCase } from './cases';
import type { Capacity, History, Overview, SubmissionDetail } from './schemas';

/** Each holds its files open, and its trace's index in memory. */
const MAX_OPEN_RUNS = 16;
/** How far back the submission is sought that another is compared with. */
const SEARCHED_SUBMISSIONS = 1000;

function admits(allowed: NetworkMode, needed: NetworkMode): boolean {
  return NETWORK_MODES.indexOf(allowed) >= NETWORK_MODES.indexOf(needed);
}

export class Farm {
  private readonly reader: FarmReader;
  /** By id; the one that was used longest ago comes first. */
  private readonly runs = new Map<string, Promise<Watcher>>();

  constructor(address: FarmAddress) {
    this.reader = new FarmReader(address);
  }

  async check(): Promise<void> {
    await this.read((reader) => reader.storage());
  }

  async capacity(): Promise<Capacity> {
    const [{ settings, storedBytes }, workers, queues, setAside] = await this.read((reader) =>
      Promise.all([reader.storage(), reader.workers(), reader.queues(), reader.setAside()]),
    );
    const willing = workers.filter(({ isDraining, trouble }) => !isDraining && !trouble);
    return {
      ...{ build: settings.build, keepMs: settings.keepMs, storedBytes, capacityBytes: settings.capacity },
      workers: workers.map((worker) => ({ ...worker, net: networkName(worker.net) })),
      queues: queues.map((queue) => ({
        ...{ ...queue, net: networkName(queue.net) },
        workers: willing.filter(({ build, net }) => build === queue.build && admits(net, queue.net)).length,
      })),
      setAside: setAside.map(presentCase),
    };
  }

  async overview(limit: number): Promise<Overview> {
    const [capacity, submissions] = await Promise.all([
      this.capacity(),
      this.read((reader) => reader.submissions(limit)),
    ]);
    return { ...capacity, submissions };
  }

  async submission(id: string): Promise<SubmissionDetail> {
    const [submission, records, all] = await this.read((reader) =>
      Promise.all([reader.submission(id), reader.cases(id), reader.submissions(SEARCHED_SUBMISSIONS)]),
    );
    if (!submission) throw new Refusal(Status.NotFound, `the farm has no submission ${id}; it may have expired`);
    const earlier = all.find(
      ({ suite, submittedAtMs, done, caseCount, isCancelled }) =>
        suite === submission.suite && submittedAtMs < submission.submittedAtMs && done === caseCount && !isCancelled,
    );
    const earlierRecords = earlier ? await this.read((reader) => reader.cases(earlier.id)) : [];
    return { submission, earlier, cases: comparedByName(records, earlierRecords) };
  }

  async history(suite: string, name: string): Promise<History> {
    const records = await this.read((reader) => reader.history(suite, name));
    if (records.length === 0) throw new Refusal(Status.NotFound, `the farm has no result of "${name}" in ${suite}`);
    return historyOf(records);
  }

  /** A result never changes, so the runs that were looked at last stay open. */
  run(id: string): Promise<Watcher> {
    const opening = this.runs.get(id) ?? this.open(id);
    this.runs.delete(id);
    this.runs.set(id, opening);
    opening.catch(() => this.runs.delete(id));
    for (const [oldId, old] of [...this.runs].slice(0, -MAX_OPEN_RUNS)) {
      this.runs.delete(oldId);
      old.then(({ run }) => run?.releaseFiles()).catch(() => undefined);
    }
    return opening;
  }

  /** The folder is deleted as soon as its files are open, so that a gateway that is killed leaves nothing behind. */
  private async open(id: string): Promise<Watcher> {
    const [submission = '', index, run] = id.split('.');
    const root = mkdtempSync(path.join(tmpdir(), 'atoll-case-'));
    try {
      const folder = path.join(root, id);
      if (!(await this.read((reader) => reader.fetchRunFolder(submission, Number(index), Number(run), folder)))) {
        throw new Refusal(Status.NotFound, `the farm has no run ${id}; it may have expired`);
      }
      const watcher = new Watcher(undefined, folder, true);
      (await watcher.requireRun()).holdFiles();
      return watcher;
    } finally {
      rmSync(root, { recursive: true, force: true });
    }
  }

  private read<T>(ask: (reader: FarmReader) => Promise<T>): Promise<T> {
    return ask(this.reader).catch((error: unknown) => {
      throw new Refusal(Status.Unavailable, reasonOf(error));
    });
  }
}
