import { KernelResult } from '#horizon/results/kernel';
import { ANY_PERMISSION, MAIN_MEMORY_SIZE_LIMIT, PAGE_SIZE, Permission, State } from '#horizon/svc/memory';
import { CodeMemory, SharedMemory, TransferMemory } from '../objects/memory-objects';
import { Resource } from '../objects/resource-limit';
import { checkContains, checkPages, checkPermission, checkRegion } from './checks';
import type { SomeHandlers } from './handler';

const { None, Read, ReadWrite, ReadExecute } = Permission;

/** The operations of ControlCodeMemory, by number. The writable view is the caller's, the other the owner's. */
const CODE_OPERATIONS = [
  { isMapping: true, state: State.CodeOut, permissions: [ReadWrite] },
  { isMapping: true, state: State.GeneratedCode, permissions: [Read, ReadExecute] },
  { isMapping: false, state: State.CodeOut, permissions: [None] },
  { isMapping: false, state: State.GeneratedCode, permissions: [None] },
];

export const memoryObjectHandlers = {
  CreateSharedMemory({ size, ownerPermission, remotePermission }, { process, kernel }) {
    if (size === 0 || size >= MAIN_MEMORY_SIZE_LIMIT || size % PAGE_SIZE !== 0) throw KernelResult.InvalidSize;
    checkPermission(ownerPermission, Read, ReadWrite);
    checkPermission(remotePermission, Read, ReadWrite, ANY_PERMISSION);
    const creator = { process, permission: ownerPermission };
    const create = (): SharedMemory => new SharedMemory(kernel.physical, size, remotePermission, creator);
    return { memory: process.handles.adopt(process.limit.reserveFor(Resource.Memory, size, create)) };
  },

  MapSharedMemory({ memory, address, size, permission }, { process }) {
    checkPages([address], size);
    checkPermission(permission, Read, ReadWrite);
    const shared = process.handles.get(memory, SharedMemory);
    checkRegion(process.pageTable, address, size, State.Shared);
    shared.map(process, address, size, permission);
  },

  UnmapSharedMemory({ memory, address, size }, { process }) {
    checkPages([address], size);
    const shared = process.handles.get(memory, SharedMemory);
    checkRegion(process.pageTable, address, size, State.Shared);
    shared.unmap(process, address, size);
  },

  CreateTransferMemory({ address, size, permission }, { process }) {
    checkPages([address], size);
    checkPermission(permission, None, Read, ReadWrite);
    const create = (): TransferMemory => new TransferMemory(process, address, size, permission);
    return { memory: process.handles.adopt(process.limit.reserveFor(Resource.TransferMemories, 1, create)) };
  },

  MapTransferMemory({ memory, address, size, ownerPermission }, { process }) {
    checkPages([address], size);
    if (![None, Read, ReadWrite].some((allowed) => allowed === ownerPermission)) throw KernelResult.InvalidState;
    const transferred = process.handles.get(memory, TransferMemory);
    checkRegion(process.pageTable, address, size, State.Transferred);
    transferred.map(process, address, size, ownerPermission);
  },

  UnmapTransferMemory({ memory, address, size }, { process }) {
    checkPages([address], size);
    const transferred = process.handles.get(memory, TransferMemory);
    checkRegion(process.pageTable, address, size, State.Transferred);
    transferred.unmap(process, address, size);
  },

  CreateCodeMemory({ address, size }, { process }) {
    checkPages([address], size);
    checkContains(process.pageTable, address, size);
    return { memory: process.handles.adopt(new CodeMemory(process, address, size)) };
  },

  // Horizon refuses this to the memory's own process. Atmosphère allows it, and homebrew JITs depend on that.
  ControlCodeMemory({ memory, operation, address, size, permission }, { process }) {
    checkPages([address], size);
    const code = process.handles.get(memory, CodeMemory);
    const chosen = CODE_OPERATIONS[operation];
    if (!chosen) throw KernelResult.InvalidEnumValue;
    const target = chosen.state === State.CodeOut ? process : code.owner;
    checkRegion(target.pageTable, address, size, chosen.state);
    checkPermission(permission, ...chosen.permissions);
    if (chosen.isMapping) code.map(target, address, size, chosen.state, permission);
    else code.unmap(target, address, size, chosen.state);
  },
} satisfies SomeHandlers;
