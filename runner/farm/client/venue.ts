// A farm as the place where a suite's or a sweep's runs are done.
import { MILLISECOND } from '#horizon/time';
import { ConsoleError } from '../../errors';
import { onInterrupt } from '../../interrupt';
import { requestFor } from '../../run/job';
import type { Terminal } from '../../run/terminal';
import type { Assignment, Judge, Venue } from '../../run/venue';
import { farmAddress } from '../address';
import type { ClientOptions } from '../options';
import { Farm } from '../store/farm';
import { Collector } from './collect';
import { describeSubmission, type Subject } from './describe';
import { cancelOrder, enqueue, propose, type Order } from './submit';

/** How long Ctrl-C waits for the farm to hear of it. */
const FAREWELL_MS = 10_000;

export class FarmVenue implements Venue {
  /** What Ctrl-C does to the submission. */
  onLeaving: 'cancel' | 'detach' = 'cancel';
  private readonly leaving = new AbortController();
  private current: Order | undefined;

  private constructor(
    readonly farm: Farm,
    private readonly options: ClientOptions,
    private readonly subject: Subject,
    private readonly terminal: Terminal,
  ) {
    const interruption = onInterrupt(() => void this.leave().finally(() => process.exit(interruption.exitCode)));
  }

  static async open(options: ClientOptions, subject: Subject, terminal: Terminal): Promise<FarmVenue> {
    const temper = { patienceMs: options.patience / MILLISECOND, note: (text: string) => terminal.note(text) };
    return new FarmVenue(await Farm.open(farmAddress(options), temper), options, subject, terminal);
  }

  async run(assignments: Assignment[], judge: Judge): Promise<void> {
    if (assignments.length > 0) await this.collect(await this.submit(assignments), assignments, judge);
  }

  async submit(assignments: Assignment[]): Promise<Order> {
    // A suite was checked as it was loaded, and the runs of a sweep differ only in their faults.
    const first = assignments[0]?.runs[0];
    if (first && this.subject.isSweep) requestFor(first.job, first.runFolder);
    const order = await propose(this.farm, describeSubmission(this.subject, this.options), assignments);
    this.current = order;
    await this.explained(order, enqueue(this.farm, order, this.options.cache ?? true, this.leaving.signal));
    const { id, caseCount } = order.submission;
    this.terminal.note(`the farm has accepted ${caseCount === 1 ? 'one case' : `${caseCount} cases`} as ${id}`);
    return order;
  }

  async collect(order: Order, assignments: Assignment[], judge: Judge): Promise<void> {
    this.current = order;
    const refusals: unknown[] = [];
    const judgeOrRefuse: Judge = (index, delivery) => {
      try {
        return this.leaving.signal.aborted ? [] : judge(index, delivery);
      } catch (error) {
        refusals.push(error);
        throw error;
      }
    };
    try {
      await this.explained(
        order,
        new Collector(this.farm, order, assignments, judgeOrRefuse).collect(this.leaving.signal),
      );
    } catch (error) {
      if (refusals.length === 0) throw error;
      // A sweep that cannot go on has no use for the rest.
      await cancelOrder(this.farm, order);
      throw refusals[0];
    }
    // The process is about to exit, and must not report on half a suite.
    if (this.leaving.signal.aborted) await new Promise(() => undefined);
    this.current = undefined;
  }

  close(): Promise<void> {
    return this.farm.close();
  }

  private explained(order: Order, work: Promise<void>): Promise<void> {
    return work.catch((error: unknown) => {
      throw error instanceof ConsoleError ? new ConsoleError(`${error.message}; ${wayBack(order)}`) : error;
    });
  }

  private async leave(): Promise<void> {
    const order = this.current;
    // A submission that is left to run must be whole, which `attach` sees to if the queue lacks some of it.
    this.leaving.abort();
    if (!order) return;
    if (this.onLeaving === 'detach') return this.terminal.note(`detached; ${wayBack(order)}`);
    this.farm.connection.temper = { patienceMs: FAREWELL_MS };
    await cancelOrder(this.farm, order).then(
      () => this.terminal.note(`cancelled ${order.submission.id}`),
      (error: Error) => this.terminal.note(`${order.submission.id} could not be cancelled: ${error.message}`),
    );
  }
}

function wayBack({ submission: { id, suiteFile } }: Order): string {
  return `the farm keeps the submission, and "atoll farm ${suiteFile ? `attach ${id}" collects` : `cancel ${id}" ends`} it`;
}
