import { SUCCESS } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { CORE_COUNT } from '#horizon/svc/capabilities';
import { PseudoHandle } from '#horizon/svc/table';
import { Register, type Context } from '../cpu/context';
import type { Kernel } from '../kernel';
import type { Class } from '../objects/handle-table';
import { Waitable, type KernelObject } from '../objects/object';
import type { Process } from '../objects/process';
import { Resource } from '../objects/resource-limit';
import type { Timer } from './clock';
import { Pinning } from './pinning';
import { PollingHabit } from './polling';

/** The reasons for which a thread may be kept from running, as bits. */
export const Suspension = { Thread: 1, Process: 2, Debug: 4 } as const;

export interface Wait {
  /** Completes "waits for". */
  describe(): string;
  /** Takes the thread out of whatever it queues in, however the wait ends. */
  leave?(): void;
  /** Negative or absent, the wait lasts for ever. */
  timeoutNs?: number;
  /** Ends the wait, in place of a TimedOut result. */
  onTimeout?(): void;
  /** Whether CancelSynchronization ends it. */
  isCancellable?: boolean;
}

export interface Entry {
  entry: number | bigint;
  stackTop: number | bigint;
  x0: number | bigint;
  x1?: number | bigint;
}

/** What a thread was last told by IPC, for crash reports. */
export interface RecentCall {
  timeNs: number;
  title: string;
  result?: number;
}

export class Thread extends Waitable {
  readonly kernel: Kernel;
  readonly id: number;
  readonly description: string;
  readonly context: Context;
  readonly localAddress: number;
  readonly localRegion: Uint8Array;
  readonly polling = new PollingHabit();
  readonly pinning = new Pinning(this);
  readonly recentCalls: RecentCall[] = [];
  state: 'created' | 'runnable' | 'waiting' | 'ended' = 'created';
  wait: Wait | undefined;
  suspensions = 0;
  isCancelPending = false;
  /** From an SVC until the thread next runs. */
  isInSvc = false;
  /** With what it inherits from the threads that wait for its mutexes. */
  priority: number;
  /** The core that it is queued on; -1 for none. */
  core: number;
  idealCore: number;
  affinity: number;
  /** Until then it occupies its core without being run. */
  stalledUntilNs = 0;
  cpuTimeNs = 0;
  readonly cpuTimeByCore = new Array<number>(CORE_COUNT).fill(0);
  /** The mutex that it waits for, or that it takes again after a condition variable. */
  mutex: { address: number; tag: number; owner?: Thread | undefined } = { address: 0, tag: 0 };
  readonly mutexWaiters: Thread[] = [];
  private timer: Timer | undefined;

  constructor(
    readonly process: Process,
    private basePriority: number,
    core: number,
  ) {
    super();
    this.kernel = process.kernel;
    this.localAddress = process.localRegions.take();
    try {
      this.context = this.kernel.cpu.createContext();
    } catch (thrown) {
      process.localRegions.giveBack(this.localAddress);
      throw thrown;
    }
    this.id = this.kernel.nextThreadId();
    this.description = `thread ${this.id}`;
    this.localRegion = process.localRegions.bytesOf(this.localAddress);
    this.context.set(Register.Tpidrro, this.localAddress);
    this.priority = basePriority;
    this.core = this.idealCore = core;
    this.affinity = 1 << core;
    if (process.isPaused) this.suspensions = Suspension.Process;
    process.open().threads.add(this);
  }

  get isSignalled(): boolean {
    return this.state === 'ended';
  }

  get isSchedulable(): boolean {
    const deferred = this.pinning.isPinned ? Suspension.Thread : 0;
    return this.state === 'runnable' && (this.suspensions & ~deferred) === 0;
  }

  mayRunOn(core: number): boolean {
    return this.pinning.isPinned ? core === this.core : (this.affinity & (1 << core)) !== 0;
  }

  /** Looks a handle up as this thread's SVCs do, pseudo-handles included. */
  find(handle: number): KernelObject | undefined {
    if (handle === PseudoHandle.CurrentThread) return this;
    return handle === PseudoHandle.CurrentProcess ? this.process : this.process.handles.find(handle);
  }

  resolve<T>(handle: number, kind: Class<T>): T {
    const object = this.find(handle);
    if (object instanceof kind) return object;
    throw KernelResult.InvalidHandle;
  }

  prepare({ entry, stackTop, x0, x1 = 0 }: Entry): void {
    this.context.set(Register.Pc, entry);
    this.context.set(Register.Sp, stackTop);
    this.context.set(0, x0);
    this.context.set(1, x1);
  }

  start(): void {
    if (this.state !== 'created') throw KernelResult.InvalidState;
    // A running thread holds a reference to itself.
    this.open();
    this.setState('runnable');
  }

  exit(): void {
    const { state } = this;
    if (state === 'ended') return;
    this.leaveWait();
    this.process.threads.delete(this);
    this.setState('ended');
    this.pinning.release();
    this.process.exceptions.forget(this);
    this.notify();
    if (state === 'created') return;
    if (![...this.process.threads].some((other) => other.state !== 'created')) this.process.terminate();
    this.close();
  }

  block(wait: Wait): void {
    this.wait = wait;
    this.setState('waiting');
    const { timeoutNs = -1, onTimeout = () => this.resume(KernelResult.TimedOut.code) } = wait;
    if (timeoutNs >= 0) this.timer = this.kernel.clock.at(this.kernel.clock.now + timeoutNs, onTimeout);
  }

  /** Ends the wait, with a result for x0. */
  resume(result = SUCCESS): void {
    if (this.state !== 'waiting') return;
    this.context.set(0, result);
    this.leaveWait();
    this.setState('runnable');
  }

  cancelWait(): void {
    if (this.wait?.isCancellable) this.resume(KernelResult.Cancelled.code);
    else this.isCancelPending = true;
  }

  /** For a cancellable wait that is about to begin. */
  throwIfCancelled(): void {
    if (!this.isCancelPending) return;
    this.isCancelPending = false;
    throw KernelResult.Cancelled;
  }

  setSuspended(reason: number, isSuspended: boolean): void {
    this.suspensions = isSuspended ? this.suspensions | reason : this.suspensions & ~reason;
    this.kernel.scheduler.update(this);
  }

  countFruitlessPoll(workingNs?: number): void {
    this.stalledUntilNs = this.kernel.clock.now + this.polling.count(this.cpuTimeNs, workingNs);
  }

  setBasePriority(priority: number): void {
    this.basePriority = priority;
    this.inheritPriority();
  }

  /** Brings the priority up to date with the waiters, and so on along the chain of mutex owners. */
  inheritPriority(): void {
    const base = this.pinning.isPinned ? this.process.capabilities.highestPriority - 1 : this.basePriority;
    const priority = this.mutexWaiters.reduce((best, waiter) => Math.min(best, waiter.priority), base);
    if (priority === this.priority) return;
    this.priority = priority;
    this.kernel.scheduler.reprioritise(this);
    this.mutex.owner?.inheritPriority();
  }

  describeState(): string {
    if (this.suspensions !== 0) return 'is paused';
    if (this.wait) return `waits for ${this.wait.describe()}`;
    return this.state === 'created' ? 'has not been started' : 'is runnable';
  }

  protected override destroy(): void {
    const { process } = this;
    for (const waiter of [...this.mutexWaiters]) waiter.resume(KernelResult.InvalidState.code);
    process.threads.delete(this);
    process.localRegions.giveBack(this.localAddress);
    process.limit.release(Resource.Threads);
    this.kernel.cpu.releaseContext(this.context);
    process.close();
  }

  private setState(state: Thread['state']): void {
    this.state = state;
    this.kernel.scheduler.update(this);
  }

  private leaveWait(): void {
    const { wait } = this;
    this.wait = undefined;
    this.kernel.clock.cancel(this.timer);
    this.timer = undefined;
    wait?.leave?.();
  }
}

/** The thread to serve first: the one of highest priority that has waited longest. */
export function firstInLine(threads: readonly Thread[]): Thread | undefined {
  return threads.reduce<Thread | undefined>(
    (best, at) => (best && best.priority <= at.priority ? best : at),
    undefined,
  );
}

export function remove<T>(items: T[], item: T): void {
  const index = items.indexOf(item);
  if (index >= 0) items.splice(index, 1);
}
