import { Console } from './console';

/** Keeps consoles warm between runs. One that has broken down is replaced. */
export class ConsolePool {
  private readonly idle: Console[] = [];
  private readonly all = new Set<Console>();

  async use<T>(work: (console: Console) => Promise<T>): Promise<T> {
    for (const console of this.idle.filter(({ isReusable }) => !isReusable)) await this.discard(console);
    const console = this.idle.pop() ?? (await Console.start());
    this.all.add(console);
    try {
      return await work(console);
    } finally {
      this.idle.push(console);
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.all].map((console) => this.discard(console)));
  }

  private async discard(console: Console): Promise<void> {
    if (this.idle.includes(console)) this.idle.splice(this.idle.indexOf(console), 1);
    this.all.delete(console);
    await console.stop();
  }
}

/** Works through items, so many at a time, and keeps their order in the results. */
export async function sideBySide<T, R>(items: readonly T[], jobs: number, work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(jobs, items.length) }, worker));
  return results;
}
