// A thread can mark a short critical section, with a count in its local region. If an interrupt finds it in one, the
// kernel pins it: it keeps its core, ahead of the rest of its process, until it calls SynchronizePreemptionState.
import { firmware } from '#horizon/firmware';
import { SVCS } from '#horizon/svc/table';
import { remove, type Thread } from './thread';

const DISABLE_COUNT_OFFSET = 0x100;
const INTERRUPT_FLAG_OFFSET = 0x102;
const FIRST_WITH_PINNING = firmware(SVCS.SynchronizePreemptionState.since);

export class Pinning {
  isPinned = false;
  /** Threads whose SVC is not over until the pin is. */
  private readonly waiters: Thread[] = [];

  constructor(private readonly thread: Thread) {}

  private get isInCriticalSection(): boolean {
    const { localRegion, kernel } = this.thread;
    const isCounted = localRegion[DISABLE_COUNT_OFFSET] !== 0 || localRegion[DISABLE_COUNT_OFFSET + 1] !== 0;
    return isCounted && kernel.settings.firmware >= FIRST_WITH_PINNING;
  }

  /** A critical section may make no SVC, and a pinned thread only those that lead out of that state. */
  permits(id: number): boolean {
    if (!this.isPinned) return !this.isInCriticalSection;
    if (id === SVCS.SynchronizePreemptionState.id) return true;
    const isForHandlers = id === SVCS.ReturnFromException.id || id === SVCS.GetInfo.id;
    return isForHandlers && this.thread.process.exceptions.isHandledBy(this.thread);
  }

  /** For a thread that is on a core. */
  interrupt(): void {
    const { state, isInSvc } = this.thread;
    if (!this.isPinned && state === 'runnable' && !isInSvc && this.isInCriticalSection) this.setPinned(true);
  }

  release(): void {
    if (!this.isPinned) return;
    this.setPinned(false);
    for (const waiter of [...this.waiters]) waiter.resume();
  }

  /** Blocks the caller for as long as the pin lasts. */
  holdUp(caller: Thread): void {
    if (!this.isPinned) return;
    this.waiters.push(caller);
    caller.block({
      describe: () => `${this.thread.description} to leave its critical section`,
      leave: () => remove(this.waiters, caller),
    });
  }

  private setPinned(isPinned: boolean): void {
    const { thread } = this;
    this.isPinned = isPinned;
    thread.localRegion.set([Number(isPinned), 0], INTERRUPT_FLAG_OFFSET);
    thread.inheritPriority();
    thread.kernel.scheduler.setAffinity(thread, thread.idealCore, thread.affinity);
    thread.kernel.scheduler.update(thread);
  }
}
