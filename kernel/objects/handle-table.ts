import { KernelResult } from '#horizon/results/kernel';
import type { KernelObject } from './object';

export type Class<T> = abstract new (...parameters: never[]) => T;

// A handle is an index into the table, and above it a serial number, which makes a stale handle invalid.
const INDEX_BITS = 15;
const MAX_SERIAL = 0x7fff;

export class HandleTable {
  private readonly entries = new Map<number, KernelObject>();
  private readonly freeIndices: number[] = [];
  private serial = 0;

  constructor(private readonly capacity: number) {}

  get room(): number {
    return this.capacity - this.entries.size;
  }

  /** Takes over the caller's reference, and drops it if the table is full. */
  adopt(object: KernelObject): number {
    if (this.room === 0) {
      object.close();
      throw KernelResult.OutOfHandles;
    }
    this.serial = (this.serial % MAX_SERIAL) + 1;
    const handle = (this.serial << INDEX_BITS) | (this.freeIndices.pop() ?? this.entries.size);
    this.entries.set(handle, object);
    return handle;
  }

  /** Both, or neither. */
  adoptPair(first: KernelObject, second: KernelObject): [number, number] {
    if (this.room >= 2) return [this.adopt(first), this.adopt(second)];
    first.close();
    second.close();
    throw KernelResult.OutOfHandles;
  }

  find(handle: number): KernelObject | undefined {
    return this.entries.get(handle);
  }

  /** Knows no pseudo-handles; `Thread.resolve` does. */
  get<T>(handle: number, kind: Class<T>): T {
    const object = this.entries.get(handle);
    if (object instanceof kind) return object;
    throw KernelResult.InvalidHandle;
  }

  /** Removes an entry, and gives its reference to the caller. */
  take(handle: number): KernelObject | undefined {
    const object = this.entries.get(handle);
    if (this.entries.delete(handle)) this.freeIndices.push(handle & ((1 << INDEX_BITS) - 1));
    return object;
  }

  list(): [handle: number, object: KernelObject][] {
    return [...this.entries];
  }

  closeAll(): void {
    for (const [handle] of this.list()) this.take(handle)?.close();
  }
}
