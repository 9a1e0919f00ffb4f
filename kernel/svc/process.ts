import { decode, decodeList, encodeList, string, u32, u64, u64Number } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { KernelResult } from '#horizon/results/kernel';
import { parseCapabilities } from '#horizon/svc/capabilities';
import { AddressSpaceType, PAGE_SIZE } from '#horizon/svc/memory';
import { isInside, layoutOf } from '../memory/layout';
import { Process } from '../objects/process';
import { ResourceLimit } from '../objects/resource-limit';
import { Thread } from '../threads/thread';
import { checkContains, checkCore, checkPriority, isPausing } from './checks';
import type { SomeHandlers } from './handler';

const CreateProcessParameters = struct({
  name: string(12),
  _version: u32,
  programId: u64,
  codeAddress: u64Number,
  codePages: u32,
  flags: u32,
  limit: u32,
  systemResourcePages: u32,
});
const CreateFlag = { Is64Bit: 1, All: 0x3fff } as const;
const CODE_ALIGNMENT = 2 << 20;
const MAIN_MEMORY_SIZE_LIMIT = 2 ** 33;
const MAX_CAPABILITY_WORDS = 0x1000;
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

  CreateProcess({ parameters, capabilities, count }, { kernel, process: { memory, handles } }) {
    const { name, programId, codeAddress, codePages, flags, limit, systemResourcePages } = decode(
      CreateProcessParameters,
      memory.read(parameters, CreateProcessParameters.size),
    );
    if (count < 0 || count > MAX_CAPABILITY_WORDS) throw KernelResult.InvalidPointer;
    const words = decodeList(u32, memory.read(capabilities, count * u32.size));
    const addressSpace = (flags >> 1) & 7;
    if (flags & ~CreateFlag.All || addressSpace > AddressSpaceType.Bits39) throw KernelResult.InvalidEnumValue;
    // Atoll has no 32-bit processor.
    if (!(flags & CreateFlag.Is64Bit)) throw KernelResult.InvalidCombination;

    const code = { address: codeAddress, size: codePages * PAGE_SIZE };
    const layout = layoutOf(addressSpace);
    if (code.address % CODE_ALIGNMENT !== 0) throw KernelResult.InvalidAddress;
    if (code.size === 0) throw KernelResult.InvalidSize;
    const codeRegion = addressSpace === AddressSpaceType.Bits39 ? layout.aslr : layout.stack;
    if (!isInside(codeRegion, code.address, code.size)) throw KernelResult.InvalidMemoryRegion;
    const systemResourceSize = systemResourcePages * PAGE_SIZE;
    if (code.size + systemResourceSize >= MAIN_MEMORY_SIZE_LIMIT) throw KernelResult.OutOfMemory;
    const created = kernel.createProcess({
      ...{ name, programId, role: 'child', addressSpace, code, systemResourceSize, flags },
      ...{ capabilities: parseCapabilities(words), usedServices: ['*'], hostedServices: ['*'] },
      limit: limit === 0 ? kernel.systemLimit : handles.get(limit, ResourceLimit),
    });
    return { process: handles.adopt(created) };
  },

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
