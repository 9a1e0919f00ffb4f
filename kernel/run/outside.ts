// The border between the virtual clock and the host's: what arrives from outside, and waiting for it.
import { MILLISECOND } from '#horizon/time';
import type { Arrival } from '#proto/recording';
import type { Clock } from '../threads/clock';

/** How far the clock may be ahead of the wall's, which is the resolution of the host's timers. */
const MAX_LEAD_NS = MILLISECOND;
/** Time lost to a slow host is made up only this far, or time-outs would fire early. */
const MAX_CATCH_UP_NS = 5 * MILLISECOND;
const MAX_SLEEP_MS = 20;

function wallNs(): number {
  return performance.now() * MILLISECOND;
}

export class Outside {
  private readonly arrivals: (() => void)[] = [];
  private readonly entries: Arrival[] = [];
  private interrupt: (() => void) | undefined;
  /** The guest's time minus the wall's, while the two keep pace. */
  private offsetNs: number | undefined;

  constructor(private readonly clock: Clock) {}

  get hasArrivals(): boolean {
    return this.arrivals.length > 0;
  }

  /** For what changes the run, and so is recorded. */
  enter(arrival: Arrival['arrival']): void {
    this.entries.push({ arrival });
    this.interrupt?.();
  }

  takeArrival(): Arrival | undefined {
    return this.entries.shift();
  }

  /** For what only watches the run, such as a debugger. `arrival` runs between two slices. */
  arrive(arrival: () => void): void {
    this.arrivals.push(arrival);
    this.interrupt?.();
  }

  admitArrivals(): void {
    for (const arrival of this.arrivals.splice(0)) arrival();
  }

  /** The latest time that the clock may show now, while a guest waits for the outside. */
  limitNs(): number {
    const wall = wallNs();
    this.offsetNs = Math.min(this.offsetNs ?? this.clock.now - wall, this.clock.now + MAX_CATCH_UP_NS - wall);
    return Math.floor(wall + this.offsetNs + MAX_LEAD_NS);
  }

  stopPacing(): void {
    this.offsetNs = undefined;
  }

  /** Sleeps towards a time, or until something arrives, and returns how far the clock may then go. */
  async sleepTowards(targetNs: number): Promise<number> {
    const [limit, start] = [this.limitNs(), wallNs()];
    if (targetNs <= limit || this.hasArrivals || this.entries.length > 0) return Math.min(targetNs, limit);
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, Math.min(Math.ceil((targetNs - limit) / MILLISECOND), MAX_SLEEP_MS));
      this.interrupt = () => {
        clearTimeout(timer);
        resolve();
      };
    });
    this.interrupt = undefined;
    return Math.min(targetNs, limit + Math.floor(wallNs() - start));
  }
}
