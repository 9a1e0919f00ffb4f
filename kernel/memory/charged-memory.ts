import { KernelResult } from '#horizon/results/kernel';
import { Permission } from '#horizon/svc/memory';
import { Resource, type ResourceLimit } from '../objects/resource-limit';
import type { PageTable } from './page-table';

/** The memory of one address space that counts against one resource limit. */
export class ChargedMemory {
  chargedSize = 0;

  constructor(
    protected readonly table: PageTable,
    protected readonly limit: ResourceLimit,
  ) {}

  allocate(address: number, size: number, state: number, permission: number = Permission.ReadWrite): void {
    this.limit.reserveFor(Resource.Memory, size, () => this.table.allocate(address, size, state, permission));
    this.chargedSize += size;
  }

  /** Of memory that is as `allocate` left it. */
  free(address: number, size: number, state: number): void {
    if (size > this.chargedSize) throw KernelResult.InvalidCurrentMemory;
    this.table.check(address, size, { state, permission: Permission.ReadWrite });
    this.unmap(address, size);
  }

  /** For the end of the address space. */
  refundAll(): void {
    this.limit.release(Resource.Memory, this.chargedSize);
    this.chargedSize = 0;
  }

  protected unmap(address: number, size: number): void {
    this.table.checkRoom();
    this.table.unmap(address, size);
    this.limit.release(Resource.Memory, size);
    this.chargedSize -= size;
  }
}
