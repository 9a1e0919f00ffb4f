// Guest memory is always coherent here, so what is left of these SVCs is their checks, and their time.
import { KernelResult } from '#horizon/results/kernel';
import { Attribute, Permission, StateFlag } from '#horizon/svc/memory';
import { MILLISECOND } from '#horizon/time';
import { ANY_ATTRIBUTE } from '../memory/page-table';
import { Process } from '../objects/process';
import type { Thread } from '../threads/thread';
import type { SomeHandlers } from './handler';

interface ProcessRange {
  process: number;
  address: number;
  size: number;
}

function checkRange({ process, address, size }: ProcessRange, thread: Thread, access: number): void {
  if (size === 0) throw KernelResult.InvalidSize;
  const target = thread.resolve(process, Process);
  const isPlainAccess = target === thread.process && access === Permission.Read;
  const cached = { flags: StateFlag.ReferenceCounted, access, ignored: ~Attribute.Uncached };
  target.pageTable.check(address, size, isPlainAccess ? { access, ignored: ANY_ATTRIBUTE } : cached);
}

export const cacheHandlers = {
  // The kernel makes this last a millisecond, whatever the flush takes.
  FlushEntireDataCache(_, thread) {
    thread.stalledUntilNs = thread.kernel.clock.now + MILLISECOND;
  },

  FlushDataCache({ address, size }, { process }) {
    if (size > 0 && !process.memory.canRead(address, size)) throw KernelResult.InvalidCurrentMemory;
  },

  InvalidateProcessDataCache: (range, thread) => checkRange(range, thread, Permission.ReadWrite),
  StoreProcessDataCache: (range, thread) => checkRange(range, thread, Permission.Read),
  FlushProcessDataCache: (range, thread) => checkRange(range, thread, Permission.Read),
} satisfies SomeHandlers;
