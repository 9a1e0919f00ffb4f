/** A limit on wall time that leaves out the time for which a debugger holds the guest. */
export class Deadline {
  private timer: NodeJS.Timeout | undefined;
  private resumedAtMs = 0;

  /** With no limit, it never passes. */
  constructor(
    private remainingMs: number | undefined,
    private readonly onPassed: () => void,
  ) {
    this.resume();
  }

  pause(): void {
    if (!this.timer || this.remainingMs === undefined) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.remainingMs -= performance.now() - this.resumedAtMs;
  }

  resume(): void {
    if (this.timer || this.remainingMs === undefined) return;
    this.resumedAtMs = performance.now();
    this.timer = setTimeout(this.onPassed, Math.max(0, this.remainingMs));
  }
}
