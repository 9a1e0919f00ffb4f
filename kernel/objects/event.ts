import { KernelResult } from '#horizon/results/kernel';
import { KernelObject, Waitable } from './object';

export class ReadableEvent extends Waitable {
  private state = false;

  constructor(
    readonly description: string,
    private readonly onDestroy?: () => void,
  ) {
    super();
  }

  get isSignalled(): boolean {
    return this.state;
  }

  signal(): void {
    this.state = true;
    if (this.waiters.size > 0) this.notify();
  }

  clear(): void {
    this.state = false;
  }

  reset(): void {
    if (!this.state) throw KernelResult.InvalidState;
    this.state = false;
  }

  protected override destroy(): void {
    this.onDestroy?.();
  }
}

export class WritableEvent extends KernelObject {
  readonly description = 'the writable end of an event';

  constructor(readonly readable: ReadableEvent) {
    super();
    readable.open();
  }

  protected override destroy(): void {
    this.readable.close();
  }
}
