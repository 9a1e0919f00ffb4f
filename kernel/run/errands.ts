import { setImmediate } from 'node:timers/promises';

/**
 * Host work that is done while the clock stands still, one piece at a time and in the order asked, so that how long
 * each takes changes nothing. No guest runs while an errand is left.
 */
export class Errands {
  private readonly queue: (() => Promise<void>)[] = [];

  constructor(private readonly onFailure: (error: unknown) => void) {}

  get isEmpty(): boolean {
    return this.queue.length === 0;
  }

  add(errand: () => Promise<void>): void {
    this.queue.push(errand);
  }

  async runAll(): Promise<void> {
    for (let errand = this.queue.shift(); errand; errand = this.queue.shift()) await errand();
  }

  /** Lets async code wait for the host. What follows its `await` also runs before any guest does. */
  hold<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.add(async () => {
        await work().then(resolve, reject);
        await setImmediate();
      });
    });
  }

  /** For whoever settles a promise that async code waits for. */
  runMicrotasks(): void {
    this.add(() => setImmediate());
  }

  /** For async code that waits for nothing but the above. */
  follow(work: Promise<void>): void {
    work.catch(this.onFailure);
    this.runMicrotasks();
  }
}
