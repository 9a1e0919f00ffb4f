import { KernelResult } from '#horizon/results/kernel';
import { PAGE_SIZE, Permission, State, StateFlag } from '#horizon/svc/memory';
import { isInside } from '../memory/layout';
import { ANY_ATTRIBUTE } from '../memory/page-table';
import type { Process } from '../objects/process';
import { Resource } from '../objects/resource-limit';
import { checkPages, checkRegion } from './checks';
import type { SomeHandlers } from './handler';

const DRAM_ADDRESS = 0x80000000;

/** Only a process that has brought memory for its own page tables may map at will. */
function checkAliasRange({ options, pageTable }: Process, address: number, size: number): void {
  checkPages([address], size, KernelResult.InvalidMemoryRegion);
  if (options.systemResourceSize === 0) throw KernelResult.InvalidState;
  if (!isInside(pageTable.layout.alias, address, size)) throw KernelResult.InvalidMemoryRegion;
}

function checkInsecureRange({ pageTable }: Process, address: number, size: number): void {
  // Unlike the other SVCs, these two check the size first.
  checkPages([], size);
  checkPages([address], size);
  checkRegion(pageTable, address, size, State.Insecure);
}

function checkUnsafeRange({ pageTable }: Process, address: number, size: number): void {
  checkPages([address], size);
  checkRegion(pageTable, address, size, State.AliasCode);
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

  // Unsafe memory is what a sysmodule borrows from the application's pool.
  MapPhysicalMemoryUnsafe({ address, size }, { process }) {
    checkUnsafeRange(process, address, size);
    if (process.isApplication) throw KernelResult.InvalidMemoryPool;
    process.unsafeMemory.allocate(address, size, State.Normal);
  },

  UnmapPhysicalMemoryUnsafe({ address, size }, { process }) {
    checkUnsafeRange(process, address, size);
    process.unsafeMemory.free(address, size, State.Normal);
  },

  SetUnsafeLimit({ size }, { kernel }) {
    if (size % PAGE_SIZE !== 0) throw KernelResult.InvalidSize;
    if (size > kernel.applicationLimit.limitOf(Resource.Memory)) throw KernelResult.OutOfRange;
    if (size < kernel.unsafeLimit.accountOf(Resource.Memory).current) throw KernelResult.LimitReached;
    kernel.unsafeLimit.setLimit(Resource.Memory, BigInt(size));
  },

  MapInsecurePhysicalMemory({ address, size }, { process, kernel }) {
    checkInsecureRange(process, address, size);
    if (size > kernel.systemLimit.freeOf(Resource.Memory)) throw KernelResult.OutOfMemory;
    process.insecureMemory.allocate(address, size, State.Insecure);
  },

  UnmapInsecurePhysicalMemory({ address, size }, { process }) {
    checkInsecureRange(process, address, size);
    process.insecureMemory.free(address, size, State.Insecure);
  },

  // Gives the whole run of contiguous memory around the address, within its block.
  QueryPhysicalAddress({ address }, { process: { pageTable } }) {
    pageTable.check(address, 1, { flags: StateFlag.CanQueryPhysical, access: Permission.Read, ignored: ANY_ATTRIBUTE });
    if (pageTable.blockAt(address).value.permission & Permission.Execute) throw KernelResult.InvalidCurrentMemory;
    const { address: start, size } = pageTable.contiguousAround(address);
    return { physicalAddress: DRAM_ADDRESS + pageTable.physicalOf(start), start, size };
  },
} satisfies SomeHandlers;
