import { encodeList, u64, u64Number } from '#horizon/binary/codec';
import { KernelResult } from '#horizon/results/kernel';
import { Process } from '../objects/process';
import { Thread } from '../threads/thread';
import { checkContains, checkCore, checkPriority, isPausing } from './checks';
import type { SomeHandlers } from './handler';

const MAX_LIST_CAPACITY = 0x0fffffff;
const PROCESS_INFO_STATE = 0;

/** Writes as many ids as fit, and returns how many there are. */
export function writeIdList(
  process: Process,
  address: number,
  capacity: number,
  ids: () => number[],
): { count: number } {
  if (capacity < 0 || capacity > MAX_LIST_CAPACITY) throw KernelResult.OutOfRange;
  if (capacity > 0) checkContains(process.pageTable, address, capacity * u64.size);
  const all = ids();
  process.memory.write(address, encodeList(u64Number, all.slice(0, capacity)));
  return { count: all.length };
}

export const processHandlers = {
  ExitProcess: (_, { process }) => process.terminate(),

  GetProcessId({ handle }, thread) {
    const object = thread.find(handle);
    return { id: (object instanceof Thread ? object.process : thread.resolve(handle, Process)).id };
  },

  GetProcessList: ({ ids, capacity }, { kernel, process }) =>
    writeIdList(process, ids, capacity, () => [...kernel.processes.keys()]),

  StartProcess({ process: handle, priority, core, stackSize }, thread) {
    const process = thread.resolve(handle, Process);
    checkCore(process, core);
    checkPriority(process, priority);
    process.start(priority, core, stackSize);
  },

  TerminateProcess({ process: handle }, thread) {
    const process = thread.resolve(handle, Process);
    if (!process.hasStarted) throw KernelResult.InvalidState;
    process.terminate();
  },

  SetProcessActivity({ process: handle, activity }, thread) {
    const isPaused = isPausing(activity);
    const process = thread.resolve(handle, Process);
    if (process === thread.process) throw KernelResult.Busy;
    process.setPaused(isPaused);
  },

  GetProcessInfo({ process, type }, thread) {
    const { state } = thread.resolve(process, Process);
    if (type !== PROCESS_INFO_STATE) throw KernelResult.InvalidEnumValue;
    return { value: state };
  },
} satisfies SomeHandlers;
