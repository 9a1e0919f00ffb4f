import { KernelResult } from '#horizon/results/kernel';
import { PAGE_SIZE, Permission, State } from '#horizon/svc/memory';
import { isInside, overlaps } from '../memory/layout';
import type { Process } from '../objects/process';
import { Resource } from '../objects/resource-limit';
import { checkPages, checkRegion } from './checks';
import type { SomeHandlers } from './handler';

/** Only a process that has brought memory for its own page tables may map at will. */
function checkAliasRange({ options, pageTable }: Process, address: number, size: number): void {
  checkPages([address], size, KernelResult.InvalidMemoryRegion);
  if (options.systemResourceSize === 0) throw KernelResult.InvalidState;
  if (!isInside(pageTable.layout.alias, address, size)) throw KernelResult.InvalidMemoryRegion;
}

/** Unsafe memory is what a sysmodule borrows from the application's pool. */
function checkUnsafeRange({ options, pageTable }: Process, address: number, size: number): void {
  checkPages([address], size);
  if (options.role === 'application') throw KernelResult.InvalidMemoryPool;
  checkRegion(pageTable, address, size, State.AliasCode);
  if (overlaps(pageTable.layout.stack, address, size)) throw KernelResult.InvalidMemoryRegion;
}

export const physicalMemoryHandlers = {
  MapPhysicalMemory({ address, size }, { process }) {
    checkAliasRange(process, address, size);
    process.heap.fillGaps(address, size);
  },

  UnmapPhysicalMemory({ address, size }, { process }) {
    checkAliasRange(process, address, size);
    process.heap.freeFilled(address, size);
  },

  MapPhysicalMemoryUnsafe({ address, size }, { process, kernel }) {
    checkUnsafeRange(process, address, size);
    const allocate = (): void => process.pageTable.allocate(address, size, State.Normal, Permission.ReadWrite);
    kernel.unsafeLimit.reserveFor(Resource.Memory, size, allocate);
  },

  UnmapPhysicalMemoryUnsafe({ address, size }, { process, kernel }) {
    checkUnsafeRange(process, address, size);
    process.pageTable.checkUniform(address, size, { state: State.Normal, permission: Permission.ReadWrite });
    process.pageTable.unmap(address, size);
    kernel.unsafeLimit.release(Resource.Memory, size);
  },

  SetUnsafeLimit({ size }, { kernel }) {
    if (size % PAGE_SIZE !== 0) throw KernelResult.InvalidSize;
    if (size > kernel.applicationLimit.limitOf(Resource.Memory)) throw KernelResult.OutOfRange;
    if (size < kernel.unsafeLimit.accountOf(Resource.Memory).current) throw KernelResult.LimitReached;
    kernel.unsafeLimit.setLimit(Resource.Memory, size);
  },

  MapInsecurePhysicalMemory({ address, size }, { process }) {
    checkPages([address], size);
    checkRegion(process.pageTable, address, size, State.Insecure);
    process.heap.allocate(address, size, State.Insecure);
  },

  UnmapInsecurePhysicalMemory({ address, size }, { process }) {
    checkPages([address], size);
    checkRegion(process.pageTable, address, size, State.Insecure);
    process.pageTable.check(address, size, { state: State.Insecure, permission: Permission.ReadWrite });
    process.heap.free(address, size);
  },
} satisfies SomeHandlers;
