import { NvError } from '#horizon/sysmodules/nvdrv/errors';

const SYNCPOINT_COUNT = 192;

interface Waiter {
  threshold: number;
  wake(): void;
}

/** A 32-bit counter that wraps, and those who wait for it to reach a value. */
export class Counter {
  value = 0;
  private readonly waiters = new Set<Waiter>();

  hasReached(threshold: number): boolean {
    return ((this.value - threshold) | 0) >= 0;
  }

  /** Never goes back. */
  advanceTo(value: number): void {
    if (this.hasReached(value)) return;
    this.value = value >>> 0;
    for (const waiter of [...this.waiters]) {
      if (this.hasReached(waiter.threshold) && this.waiters.delete(waiter)) waiter.wake();
    }
  }

  /** For a threshold that is not reached yet. Returns what cancels the wait. */
  wait(threshold: number, wake: () => void): () => void {
    const waiter = { threshold, wake };
    this.waiters.add(waiter);
    return () => this.waiters.delete(waiter);
  }
}

/** GPU work is done when it is submitted, but takes time on the guest's clock. So a syncpoint counts twice. */
export class Syncpoint {
  /** What channels wait on. */
  readonly executed = new Counter();
  /** What the guest sees. */
  readonly signalled = new Counter();
  /** The value once all submitted work is done. */
  maximum = 0;
  isTaken = false;

  constructor(readonly id: number) {}

  advanceTo(value: number): void {
    this.executed.advanceTo(value);
    this.signalled.advanceTo(value);
  }
}

export class Syncpoints {
  private readonly all = Array.from({ length: SYNCPOINT_COUNT }, (_, id) => new Syncpoint(id));

  find(id: number): Syncpoint | undefined {
    return this.all[id];
  }

  get(id: number): Syncpoint {
    const syncpoint = this.find(id);
    if (!syncpoint) throw NvError.BadParameter;
    return syncpoint;
  }

  take(): Syncpoint {
    const syncpoint = this.all.find(({ id, isTaken }) => id > 0 && !isTaken);
    if (!syncpoint) throw NvError.ResourceError;
    syncpoint.isTaken = true;
    // Its last owner may have counted past what it declared, and the new one's fences would then pass early.
    syncpoint.maximum = syncpoint.executed.value;
    syncpoint.advanceTo(syncpoint.maximum);
    return syncpoint;
  }
}
