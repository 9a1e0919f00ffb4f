import { KernelResult } from '#horizon/results/kernel';
import { Permission, State, StateFlag } from '#horizon/svc/memory';
import { mapCode, protectCode, unmapCode, type Alias } from '../memory/aliases';
import type { PageTable } from '../memory/page-table';
import { Process } from '../objects/process';
import type { Thread } from '../threads/thread';
import { checkContains, checkPages, checkPermission, checkRegion } from './checks';
import type { SomeHandlers } from './handler';
import { queryMemory } from './memory';

type ProcessAlias = Alias & { process: number };

/** These SVCs take no pseudo-handle, which is why the homebrew loader passes a real one to its own process. */
function sourceTableOf({ process, destination, source, size }: ProcessAlias, thread: Thread): PageTable {
  checkPages([destination, source], size);
  const { pageTable } = thread.process.handles.get(process, Process);
  checkContains(pageTable, source, size);
  return pageTable;
}

function foreignTableOf(alias: ProcessAlias, thread: Thread): PageTable {
  const table = sourceTableOf(alias, thread);
  checkRegion(thread.process.pageTable, alias.destination, alias.size, State.SharedCode);
  return table;
}

function codeTableOf(alias: ProcessAlias, thread: Thread): PageTable {
  const table = sourceTableOf(alias, thread);
  if (!table.canContain(alias.destination, alias.size, State.AliasCode)) throw KernelResult.InvalidCurrentMemory;
  return table;
}

export const processMemoryHandlers = {
  SetProcessMemoryPermission({ process, address, size, permission }, thread) {
    const { None, Read, ReadWrite, ReadExecute, Execute } = Permission;
    checkPages([address], size);
    checkPermission(permission, None, Read, ReadWrite, ReadExecute, Execute);
    protectCode(thread.resolve(process, Process).pageTable, address, size, permission);
  },

  MapProcessMemory(alias, thread) {
    const { destination, source, size } = alias;
    const table = foreignTableOf(alias, thread);
    table.checkUniform(source, size, { flags: StateFlag.CanMapProcess });
    thread.process.pageTable.map(destination, table.pagesOf(source, size), State.SharedCode, Permission.ReadWrite);
  },

  UnmapProcessMemory(alias, thread) {
    const { destination, source, size } = alias;
    const table = foreignTableOf(alias, thread);
    table.check(source, size, { flags: StateFlag.CanMapProcess });
    const pages = table.pagesOf(source, size);
    thread.process.pageTable.unmapPages(destination, pages, State.SharedCode, KernelResult.InvalidMemoryRegion);
  },

  QueryProcessMemory: ({ info, process, address }, thread) =>
    queryMemory(thread.resolve(process, Process), address, thread.process, info),

  MapProcessCodeMemory: (alias, thread) => mapCode(codeTableOf(alias, thread), alias),
  UnmapProcessCodeMemory: (alias, thread) => unmapCode(codeTableOf(alias, thread), alias),
} satisfies SomeHandlers;
