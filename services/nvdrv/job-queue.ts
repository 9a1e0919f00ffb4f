// Feeds one channel's submissions to gpu-core, in order, and completes their fences on the guest's clock.
import { NO_BYTES } from '#horizon/ipc/message';
import { MICROSECOND, MILLISECOND } from '#horizon/time';
import { GpuFaultKind, type GpuFault, type SyncpointWait } from '#proto/gpu';
import type { Driver } from './driver';
import type { Syncpoint } from './syncpoints';

/** What every submission takes, whatever it holds. */
const JOB_TIME_NS = 100 * MICROSECOND;
/** A channel that waits for a semaphore looks at it again after a tenth of the time that it has waited so far. */
const POLL_DIVISOR = 10;
const DEFAULT_TIMEOUT_NS = 10_000 * MILLISECOND;

export interface Job {
  entries: Uint8Array;
  waitsFor?: SyncpointWait | undefined;
  /** Whether the driver increments the channel's syncpoint after the entries. */
  increments: boolean;
}

export class JobQueue {
  timeoutNs = DEFAULT_TIMEOUT_NS;
  private readonly channel: number;
  private jobs: Job[] = [];
  private isEnabled = true;
  private isRunning = false;
  private cancelWait: (() => void) | undefined;
  private waitingSinceNs: number | undefined;

  constructor(
    private readonly driver: Driver,
    private readonly space: number,
    readonly syncpoint: Syncpoint,
    private readonly onFault: (fault: GpuFault) => void,
  ) {
    this.channel = driver.nextId();
  }

  get length(): number {
    return this.jobs.length;
  }

  add(job: Job): Promise<void> {
    this.jobs.push(job);
    return this.run();
  }

  setEnabled(isEnabled: boolean): Promise<void> {
    this.isEnabled = isEnabled;
    return this.run();
  }

  /** Drops all work, and lets go of whoever waits for it. */
  abort(): void {
    this.jobs = [];
    this.cancelWait?.();
    this.driver.gpu.queue({ $case: 'closeChannel', value: this.channel });
    this.syncpoint.advanceTo(this.syncpoint.maximum);
  }

  private async run(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    while (this.isEnabled && !this.cancelWait && this.jobs[0]) await this.runJob(this.jobs[0]);
    this.isRunning = false;
  }

  private async runJob(job: Job): Promise<void> {
    if (job.waitsFor && this.waitForSyncpoint(job.waitsFor)) return;
    const value = { channel: this.channel, space: this.space, entries: job.entries };
    job.entries = NO_BYTES;
    const { increments, stop } = await this.driver.gpu.send({ $case: 'submit', value });
    if (this.jobs[0] !== job) return;
    this.increment(!stop && job.increments ? [...increments, this.syncpoint.id] : increments);
    if (stop?.$case === 'semaphore') return this.pollSemaphore();
    this.waitingSinceNs = undefined;
    if (stop?.$case === 'fault') this.onFault(stop.value);
    else if (stop) job.waitsFor = stop.value;
    else this.jobs.shift();
  }

  private increment(ids: number[]): void {
    for (const id of new Set(ids)) {
      const syncpoint = this.driver.syncpoints.find(id);
      if (!syncpoint) continue;
      const value = syncpoint.executed.value + ids.filter((other) => other === id).length;
      syncpoint.executed.advanceTo(value);
      this.driver.system.timers.after(JOB_TIME_NS, () => syncpoint.signalled.advanceTo(value));
    }
  }

  /** False if there is no need to wait. */
  private waitForSyncpoint({ id, threshold }: SyncpointWait): boolean {
    const counter = this.driver.syncpoints.find(id)?.executed;
    if (!counter || counter.hasReached(threshold)) return false;
    const watchdog = this.driver.system.timers.after(this.timeoutNs, () => this.timeOut(`syncpoint ${id}`));
    const cancel = counter.wait(threshold, () => this.resume());
    this.cancelWait = () => {
      watchdog.cancel();
      cancel();
    };
    return true;
  }

  private pollSemaphore(): void {
    const { now, timers } = this.driver.system;
    const waitedNs = now - (this.waitingSinceNs ??= now);
    if (waitedNs >= this.timeoutNs) return this.timeOut('a semaphore');
    const timer = timers.after(JOB_TIME_NS + waitedNs / POLL_DIVISOR, () => this.resume());
    this.cancelWait = () => timer.cancel();
  }

  private resume(): void {
    this.cancelWait?.();
    this.cancelWait = undefined;
    void this.run();
  }

  private timeOut(what: string): void {
    const cause = `the channel waited ${this.timeoutNs / MILLISECOND} ms for ${what}`;
    this.onFault({ kind: GpuFaultKind.TIMEOUT, cause, dump: `Atoll GPU crash dump, version 1\n\n${cause}\n` });
  }
}
