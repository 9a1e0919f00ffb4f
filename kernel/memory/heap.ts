// The memory that a process asks for as it runs, all of which counts against its resource limit.
import { KernelResult } from '#horizon/results/kernel';
import { Permission, State } from '#horizon/svc/memory';
import { Resource, type ResourceLimit } from '../objects/resource-limit';
import type { PageTable } from './page-table';

export class Heap {
  /** Of the heap region. */
  size = 0;
  /** Everything charged to the process: that, its code, its first stack and its mapped physical memory. */
  chargedSize = 0;

  constructor(
    private readonly table: PageTable,
    private readonly limit: ResourceLimit,
  ) {}

  allocate(address: number, size: number, state: number, permission: number = Permission.ReadWrite): void {
    this.limit.reserveFor(Resource.Memory, size, () => this.table.allocate(address, size, state, permission));
    this.chargedSize += size;
  }

  free(address: number, size: number): void {
    this.table.unmap(address, size);
    this.refund(size);
  }

  refund(size: number): void {
    this.limit.release(Resource.Memory, size);
    this.chargedSize -= size;
  }

  resize(size: number): void {
    const { address, size: regionSize } = this.table.layout.heap;
    const otherSize = this.chargedSize - this.size;
    if (size > regionSize || size > this.limit.limitOf(Resource.Memory) - otherSize) throw KernelResult.OutOfMemory;
    if (size > this.size) this.allocate(address + this.size, size - this.size, State.Normal);
    if (size < this.size) {
      this.table.check(address + size, this.size - size, { state: State.Normal, permission: Permission.ReadWrite });
      this.free(address + size, this.size - size);
    }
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
    this.table.checkRoom();
    for (const { start, end } of mapped) this.free(start, end - start);
  }
}
