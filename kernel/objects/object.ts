/** Something that a handle can name. It starts with one reference, its creator's. */
export abstract class KernelObject {
  /** For people: what a thread is said to wait for. */
  abstract readonly description: string;
  private references = 1;

  open(): this {
    this.references++;
    return this;
  }

  close(): void {
    if (--this.references === 0) this.destroy();
  }

  protected destroy(): void {}
}

/** An object that WaitSynchronization accepts. */
export abstract class Waitable extends KernelObject {
  /** In the order in which they came. Each removes itself when it stops waiting. */
  readonly waiters = new Set<() => void>();

  abstract get isSignalled(): boolean;

  /** Wakes waiters for as long as the object stays signalled. */
  notify(): void {
    for (const waiter of [...this.waiters]) {
      if (this.isSignalled && this.waiters.has(waiter)) waiter();
    }
  }
}
