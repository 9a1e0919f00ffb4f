import { encode } from '#horizon/binary/codec';
import { KernelResult } from '#horizon/results/kernel';
import { Attribute, MAIN_MEMORY_SIZE_LIMIT, MemoryInfo, Permission } from '#horizon/svc/memory';
import { State, STATE_TYPE_MASK, StateFlag } from '#horizon/svc/memory';
import { mapStack, unmapStack, type Alias } from '../memory/aliases';
import type { PageTable } from '../memory/page-table';
import type { Process } from '../objects/process';
import { checkContains, checkPages, checkPermission, checkRegion } from './checks';
import type { SomeHandlers } from './handler';

const HEAP_ALIGNMENT = 2 << 20;
const SETTABLE_ATTRIBUTES = Attribute.Uncached | Attribute.PermissionLocked;

/** Writes the MemoryInfo of an address in one process into another. All that lies past the end is one block. */
export function queryMemory(
  { pageTable }: Process,
  address: number,
  caller: Process,
  info: number,
): { pageInfo: number } {
  const { end } = pageTable.layout;
  const span = address < end ? pageTable.blockAt(address) : undefined;
  const { state = State.Inaccessible, permission = 0, attribute = 0, deviceCount = 0 } = span?.value ?? {};
  const range = span
    ? { address: span.start, size: BigInt(span.end - span.start) }
    : { address: end, size: -BigInt(end) };
  const type = state & STATE_TYPE_MASK;
  caller.memory.write(info, encode(MemoryInfo, { ...range, type, attribute, permission, ipcCount: 0, deviceCount }));
  return { pageInfo: 0 };
}

function checkStackAlias(table: PageTable, { destination, source, size }: Alias): void {
  checkPages([destination, source], size);
  checkContains(table, source, size);
  checkRegion(table, destination, size, State.Stack);
}

export const memoryHandlers = {
  SetHeapSize({ size }, { process }) {
    if (size % HEAP_ALIGNMENT !== 0 || size >= MAIN_MEMORY_SIZE_LIMIT) throw KernelResult.InvalidSize;
    process.heap.resize(size);
    return { address: process.pageTable.layout.heap.address };
  },

  SetMemoryPermission({ address, size, permission }, { process: { pageTable } }) {
    checkPages([address], size);
    checkPermission(permission, Permission.None, Permission.Read, Permission.ReadWrite);
    pageTable.checkUniform(address, size, { flags: StateFlag.CanReprotect });
    pageTable.checkRoom();
    pageTable.update(address, size, () => ({ permission }));
  },

  SetMemoryAttribute({ address, size, mask, attribute }, { process: { pageTable } }) {
    checkPages([address], size);
    if (attribute & ~mask || mask & ~SETTABLE_ATTRIBUTES) throw KernelResult.InvalidCombination;
    // A permission lock can be set, and never lifted.
    if ((mask ^ attribute) & Attribute.PermissionLocked) throw KernelResult.InvalidCombination;
    const flags =
      (mask & Attribute.Uncached ? StateFlag.CanChangeAttribute : 0) |
      (mask & Attribute.PermissionLocked ? StateFlag.CanPermissionLock : 0);
    pageTable.checkUniform(address, size, { flags, ignored: SETTABLE_ATTRIBUTES | Attribute.DeviceShared });
    pageTable.checkRoom();
    pageTable.update(address, size, (block) => ({ attribute: (block.attribute & ~mask) | attribute }));
  },

  MapMemory(alias, { process: { pageTable } }) {
    checkStackAlias(pageTable, alias);
    mapStack(pageTable, alias);
  },

  UnmapMemory(alias, { process: { pageTable } }) {
    checkStackAlias(pageTable, alias);
    unmapStack(pageTable, alias);
  },

  QueryMemory: ({ info, address }, { process }) => queryMemory(process, address, process, info),
} satisfies SomeHandlers;
