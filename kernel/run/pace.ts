// How fast a watcher lets a run go. It only makes the loop wait between two slices, so the guest cannot tell.
import { setTimeout } from 'node:timers/promises';
import { MILLISECOND } from '#horizon/time';
import type { PaceChange } from '#proto/watch';
import type { Clock } from '../threads/clock';

/** No wait is longer, so that what arrives meanwhile is let in soon. */
const MAX_WAIT_MS = 10;
const MAX_LEAD_MS = 2;
/** Time lost to a slow host is made up only this far. */
const MAX_CATCH_UP_MS = 50;

export class Pace {
  isPaused = false;
  private framesToStep = 0;
  /** The guest's time minus the wall's, while the two keep pace. */
  private offsetMs: number | undefined;

  constructor(
    private readonly clock: Clock,
    public isRealTime: boolean,
  ) {}

  get mustWait(): boolean {
    return this.isPaused || (this.isRealTime && this.leadMs() > MAX_LEAD_MS);
  }

  change({ isPaused, isRealTime, stepFrames }: PaceChange): void {
    this.isRealTime = isRealTime ?? this.isRealTime;
    this.isPaused = stepFrames ? false : (isPaused ?? this.isPaused);
    if (stepFrames || isPaused !== undefined) this.framesToStep = stepFrames ?? 0;
    this.offsetMs = undefined;
  }

  framePresented(): void {
    if (this.framesToStep > 0 && --this.framesToStep === 0) this.isPaused = true;
  }

  wait(): Promise<void> {
    return setTimeout(this.isPaused ? MAX_WAIT_MS : Math.min(MAX_WAIT_MS, Math.max(1, this.leadMs())));
  }

  private leadMs(): number {
    const offsetMs = this.clock.now / MILLISECOND - performance.now();
    this.offsetMs = Math.min(this.offsetMs ?? offsetMs, offsetMs + MAX_CATCH_UP_MS);
    return offsetMs - this.offsetMs;
  }
}
