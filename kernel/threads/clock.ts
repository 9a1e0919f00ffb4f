// The virtual clock. It moves only when the kernel moves it, and never reads the host's.

export interface TimerOptions {
  /** 0 fires once. */
  periodNs?: number;
  /** While this is true the timer keeps no run alive, and of the periods that pass in idleness only the last fires. */
  isBackground?: () => boolean;
}

export interface Timer extends TimerOptions {
  dueNs: number;
  readonly fire: () => void;
}

/** Times from here on, 52 days into a run, never come. */
export const END_OF_TIME = 2 ** 52;

export class Clock {
  /** Nanoseconds since the console started. */
  now = 0;
  /** By due time, and then by age. */
  private readonly timers: Timer[] = [];

  get nextDueNs(): number {
    return this.timers[0]?.dueNs ?? Infinity;
  }

  /** When something next happens that a guest may be waiting for. */
  get nextForegroundNs(): number {
    return this.timers.find((timer) => !timer.isBackground?.())?.dueNs ?? Infinity;
  }

  at(dueNs: number, fire: () => void, options: TimerOptions = {}): Timer {
    const timer = { dueNs, fire, periodNs: options.periodNs, isBackground: options.isBackground };
    this.insert(timer);
    return timer;
  }

  cancel(timer: Timer | undefined): void {
    const index = timer ? this.timers.indexOf(timer) : -1;
    if (index >= 0) this.timers.splice(index, 1);
  }

  fireDue(): void {
    for (let timer = this.timers[0]; timer && timer.dueNs <= this.now; timer = this.timers[0]) {
      this.timers.shift();
      if (timer.periodNs) {
        timer.dueNs += timer.periodNs;
        this.insert(timer);
      }
      timer.fire();
    }
  }

  /** With nothing to run, moves towards a time, as far as the first timer that has to fire on the way. */
  idleTowards(targetNs: number): void {
    for (const timer of this.timers.filter(({ dueNs }) => dueNs < targetNs)) {
      if (!timer.periodNs || timer.dueNs + timer.periodNs > targetNs) continue;
      this.cancel(timer);
      timer.dueNs += Math.floor((targetNs - timer.dueNs) / timer.periodNs) * timer.periodNs;
      this.insert(timer);
    }
    this.stepTowards(targetNs);
  }

  /** The same without skipping a period, so that the size of the steps makes no difference. */
  stepTowards(targetNs: number): void {
    this.now = Math.max(this.now, Math.min(targetNs, this.nextDueNs));
  }

  private insert(timer: Timer): void {
    if (timer.dueNs >= END_OF_TIME) return;
    const index = this.timers.findIndex(({ dueNs }) => dueNs > timer.dueNs);
    this.timers.splice(index < 0 ? this.timers.length : index, 0, timer);
  }
}
