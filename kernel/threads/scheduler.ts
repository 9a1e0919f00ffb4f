// Horizon's scheduling on four cores, of which the host runs one at a time.
//
// Each core belongs to the first thread in the queue that is assigned to it. The cores take turns of a fixed length,
// so that threads on different cores make progress side by side.
import { CORE_COUNT } from '#horizon/svc/capabilities';
import { MICROSECOND, MILLISECOND } from '#horizon/time';
import type { Clock } from './clock';
import { remove, type Thread } from './thread';

const CORE_TURN_NS = 200 * MICROSECOND;
/** Threads of this priority, and no others, share a core by time slices. */
const PREEMPTION_PRIORITIES = [59, 59, 59, 63];
const PREEMPTION_PERIOD_NS = 10 * MILLISECOND;
const NO_CORE = -1;

export const Yield = { WithoutMigration: 0, WithMigration: -1, ToAnyThread: -2 } as const;

export class Scheduler {
  /** How long each core has run threads. */
  readonly busyNs = new Array<number>(CORE_COUNT).fill(0);
  /** The schedulable threads, by priority and then in order of arrival. */
  private readonly queue: Thread[] = [];
  private readonly running = new Array<Thread | undefined>(CORE_COUNT).fill(undefined);
  /** What each core ran before its present thread, unless that has since ended or was moved away. */
  private readonly previous = new Array<Thread | undefined>(CORE_COUNT).fill(undefined);
  private isStale = false;
  private core = 0;
  private turnEndNs = 0;

  constructor(private readonly clock: Clock) {
    const options = { periodNs: PREEMPTION_PERIOD_NS, isBackground: () => true };
    clock.at(PREEMPTION_PERIOD_NS, () => this.preempt(), options);
  }

  /** When the first stalled thread can run again. */
  get stallEndNs(): number {
    return Math.min(...this.running.map((thread) => thread?.stalledUntilNs ?? Infinity));
  }

  /** Until when the thread that `pick` gave may run before another core has to have a turn. */
  get sliceEndNs(): number {
    let end = Infinity;
    for (let core = 0; core < CORE_COUNT; core++) {
      const other = this.running[core];
      if (other && core !== this.core) end = Math.min(end, Math.max(this.turnEndNs, other.stalledUntilNs));
    }
    return end;
  }

  /** The thread to run now, if any. */
  pick(): Thread | undefined {
    if (this.isStale) this.assignCores();
    const { now } = this.clock;
    for (let step = now < this.turnEndNs ? 0 : 1; step <= CORE_COUNT; step++) {
      const core = (this.core + step) % CORE_COUNT;
      const thread = this.running[core];
      if (!thread || thread.stalledUntilNs > now) continue;
      if (step > 0) this.turnEndNs = now + CORE_TURN_NS;
      this.core = core;
      thread.isInSvc = false;
      return thread;
    }
    return undefined;
  }

  previousOn(core: number): Thread | undefined {
    const thread = this.previous[core];
    return thread?.state === 'ended' ? undefined : thread;
  }

  /** What an interrupt on every core does before the kernel changes who runs where. */
  interruptCores(): void {
    for (const thread of this.running) thread?.pinning.interrupt();
  }

  /** Moves the clock for what the thread that `pick` gave has done. */
  charge(thread: Thread, ns: number): void {
    this.clock.now += ns;
    thread.cpuTimeNs += ns;
    thread.cpuTimeByCore[this.core] = (thread.cpuTimeByCore[this.core] ?? 0) + ns;
    this.busyNs[this.core] = (this.busyNs[this.core] ?? 0) + ns;
  }

  /** For a thread that may have become schedulable, or ceased to be. */
  update(thread: Thread): void {
    if (!thread.isSchedulable) remove(this.queue, thread);
    else if (!this.queue.includes(thread)) this.enqueue(thread, 'last');
    this.isStale = true;
  }

  /** A running thread stays ahead of its new equals. */
  reprioritise(thread: Thread): void {
    if (thread.isSchedulable) this.enqueue(thread, this.running.includes(thread) ? 'first' : 'last');
  }

  setAffinity(thread: Thread, idealCore: number, affinity: number): void {
    thread.idealCore = idealCore;
    thread.affinity = affinity;
    if (thread.core === NO_CORE || thread.mayRunOn(thread.core)) return void (this.isStale = true);
    thread.core = idealCore >= 0 ? idealCore : 31 - Math.clz32(affinity);
    if (thread.isSchedulable) this.enqueue(thread, 'last');
  }

  yield(thread: Thread, type: number): void {
    const { core } = thread;
    this.enqueue(thread, 'last');
    if (type === Yield.WithoutMigration) return;
    const rival = this.queue.find((other) => other !== thread && this.mayMoveTo(core, other));
    const isOutranked = rival && rival.priority <= thread.priority;
    const handsOver = type === Yield.ToAnyThread && this.successorOf(thread) !== undefined;
    if (isOutranked && !handsOver) rival.core = core;
    // It gives up its place altogether, and runs again when some core has nothing better to do.
    if (type === Yield.ToAnyThread && (handsOver || isOutranked)) thread.core = NO_CORE;
  }

  private mayMoveTo(core: number, thread: Thread): boolean {
    return thread.mayRunOn(core) && !this.running.includes(thread);
  }

  private successorOf(thread: Thread): Thread | undefined {
    return this.queue.find((other) => other !== thread && other.core === thread.core);
  }

  private enqueue(thread: Thread, place: 'first' | 'last'): void {
    remove(this.queue, thread);
    const limit = place === 'first' ? thread.priority - 1 : thread.priority;
    const index = this.queue.findIndex(({ priority }) => priority > limit);
    this.queue.splice(index < 0 ? this.queue.length : index, 0, thread);
    this.isStale = true;
  }

  private assignCores(): void {
    this.interruptCores();
    this.isStale = false;
    const before = [...this.running];
    this.running.fill(undefined);
    for (const thread of this.queue) if (thread.core !== NO_CORE) this.running[thread.core] ??= thread;
    for (let core = 0; core < CORE_COUNT; core++) if (!this.running[core]) this.findWorkFor(core);
    before.forEach((thread, core) => {
      if (thread && thread !== this.running[core]) this.previous[core] = thread.core === core ? thread : undefined;
    });
  }

  /** An idle core takes a thread that waits elsewhere; failing that, one whose own core has another to run. */
  private findWorkFor(core: number): void {
    const migrant =
      this.queue.find((thread) => this.mayMoveTo(core, thread)) ??
      this.queue.find((thread) => thread.mayRunOn(core) && this.successorOf(thread));
    if (!migrant) return;
    if (this.running[migrant.core] === migrant) this.running[migrant.core] = this.successorOf(migrant);
    migrant.core = core;
    this.running[core] = migrant;
  }

  private preempt(): void {
    this.interruptCores();
    PREEMPTION_PRIORITIES.forEach((priority, core) => {
      const first = this.queue.find((thread) => thread.priority === priority && thread.core === core);
      if (first) this.yield(first, Yield.WithMigration);
      // A core that runs nothing more urgent than its time slices also takes a better thread that waits elsewhere.
      const own = this.running[core];
      const better = own && own.priority >= priority && this.queue.find((thread) => this.mayMoveTo(core, thread));
      if (!better || better.priority >= own.priority) return;
      better.core = core;
      this.isStale = true;
    });
  }
}
