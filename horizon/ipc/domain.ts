import { SfResult } from '../results/sf';

/** More than any console server has, yet a bound on what a guest can make a server hold. */
const MAX_ENTRIES = 0x4000;

/** The objects of a session that carries many, by id. Clones of the session share it. */
export class Domain<T> {
  private readonly entries = new Map<number, T>();
  private readonly freeIds: number[] = [];
  sessionCount = 1;

  get(id: number): T | undefined {
    return this.entries.get(id);
  }

  checkRoomFor(count: number): void {
    if (this.entries.size + count > MAX_ENTRIES) throw SfResult.OutOfDomainEntries;
  }

  add(entry: T): number {
    const id = this.freeIds.pop() ?? this.entries.size + 1;
    this.entries.set(id, entry);
    return id;
  }

  remove(id: number): T | undefined {
    const entry = this.entries.get(id);
    if (this.entries.delete(id)) this.freeIds.push(id);
    return entry;
  }

  removeAll(): T[] {
    return [...this.entries.keys()].flatMap((id) => this.remove(id) ?? []);
  }
}
