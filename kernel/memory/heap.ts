import { KernelResult } from '#horizon/results/kernel';
import { State } from '#horizon/svc/memory';
import { Resource } from '../objects/resource-limit';
import { ChargedMemory } from './charged-memory';

/** What counts against a process's own limit: its code, its first stack, its heap and its mapped physical memory. */
export class Heap extends ChargedMemory {
  /** Of the heap region. */
  size = 0;
  /** The code and the first stack, by which the largest heap is smaller than its region. */
  fixedSize = 0;

  allocateFixed(address: number, size: number, state: number, permission?: number): void {
    this.allocate(address, size, state, permission);
    this.fixedSize += size;
  }

  checkFits(size: number): void {
    if (size + this.fixedSize > this.table.layout.heap.size) throw KernelResult.OutOfMemory;
  }

  resize(size: number): void {
    const { address } = this.table.layout.heap;
    if (size > 0) this.checkFits(size);
    if (size > this.size) this.allocate(address + this.size, size - this.size, State.Normal);
    if (size < this.size) this.free(address + size, this.size - size, State.Normal);
    this.size = size;
  }

  /** Backs whatever is unmapped in a range. */
  fillGaps(address: number, size: number): void {
    const gaps = this.table.blocksWithin(address, size).filter(({ value }) => value.state === State.Free);
    const needed = gaps.reduce((total, { start, end }) => total + end - start, 0);
    if (needed > this.limit.freeOf(Resource.Memory)) throw KernelResult.LimitReached;
    if (needed > this.table.physical.freeSize) throw KernelResult.OutOfMemory;
    for (const { start, end } of gaps) this.allocate(start, end - start, State.Normal);
  }

  /** Undoes `fillGaps`, for all or part of its range. */
  freeFilled(address: number, size: number): void {
    const mapped = this.table.blocksWithin(address, size).filter(({ value }) => value.state !== State.Free);
    for (const { start, end } of mapped) this.table.check(start, end - start, { state: State.Normal });
    for (const { start, end } of mapped) this.unmap(start, end - start);
  }
}
