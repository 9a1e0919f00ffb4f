import type { Event } from './handles';
import type { Turns } from './turns';

export interface Timer {
  cancel(): void;
}

export interface TimerOptions {
  /**
   * For upkeep that no guest waits on, such as sampling input. It does not stand in the way of a deadlock report, and
   * when several periods pass while all threads wait, it fires once, for the last.
   */
  background?: boolean;
  /** The event that a background timer signals. While a thread waits for it, the timer misses no period. */
  signals?: Event;
  /** For a periodic timer, if it is not to wait a whole period first. */
  firstDelayNs?: number;
}

/** Timers on the guest's clock, in nanoseconds. A sysmodule uses no others. */
export class Timers {
  private readonly callbacks = new Map<number, () => void>();

  constructor(private readonly turns: Turns) {}

  after(delayNs: number, callback: () => void, options: TimerOptions = {}): Timer {
    return this.start(delayNs, 0, callback, options);
  }

  /** First fires one period from now. */
  every(periodNs: number, callback: () => void, options: TimerOptions = {}): Timer {
    return this.start(options.firstDelayNs ?? periodNs, Math.round(periodNs), callback, options);
  }

  /** A background timer that does nothing but signal an event, and so costs no turn. */
  pulse(event: Event, periodNs: number, firstDelayNs = periodNs): Timer {
    return this.start(firstDelayNs, Math.round(periodNs), undefined, { background: true, signals: event });
  }

  sleep(delayNs: number): Promise<void> {
    return new Promise((resolve) => this.after(delayNs, resolve));
  }

  fire(id: number): void {
    this.callbacks.get(id)?.();
  }

  private start(delayNs: number, periodNs: number, callback: (() => void) | undefined, options: TimerOptions): Timer {
    const id = this.turns.nextId();
    const dueNs = this.turns.now + Math.max(0, Math.round(delayNs));
    // A delay too long to count is for ever.
    if (!Number.isSafeInteger(dueNs)) return { cancel: () => undefined };
    this.callbacks.set(id, () => {
      if (periodNs === 0) this.callbacks.delete(id);
      callback?.();
    });
    const { background = false, signals } = options;
    this.turns.emit({
      $case: 'setTimer',
      value: { id, dueNs, periodNs, background, signalsEvent: signals?.wire.id ?? 0, onlySignals: !callback },
    });
    return {
      cancel: () => {
        if (this.callbacks.delete(id)) this.turns.emit({ $case: 'cancelTimer', value: id });
      },
    };
  }
}
