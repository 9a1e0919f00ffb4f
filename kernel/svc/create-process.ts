import { decode, decodeList, s32, string, u32, u64, u64Number } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { KernelResult } from '#horizon/results/kernel';
import { KernelVersion, parseCapabilities, type Capabilities } from '#horizon/svc/capabilities';
import { ProcessFlag } from '#horizon/svc/debug';
import { AddressSpaceType, MAIN_MEMORY_SIZE_LIMIT, PAGE_SIZE, Pool } from '#horizon/svc/memory';
import { isInside, layoutOf, type Region } from '../memory/layout';
import { ResourceLimit } from '../objects/resource-limit';
import type { SomeHandlers } from './handler';

const CreateProcessParameters = struct({
  name: string(12),
  _version: u32,
  programId: u64,
  codeAddress: u64Number,
  codePages: s32,
  flags: u32,
  limit: u32,
  systemResourcePages: s32,
});
const CODE_ALIGNMENT = 2 << 20;
const MAX_CAPABILITY_WORDS = 0x1000;

/** Returns the type of address space. */
function checkFlags(flags: number): number {
  const [addressSpace, pool] = [(flags >> 1) & 7, (flags >> 7) & 15];
  if (flags & ~ProcessFlag.All || addressSpace > AddressSpaceType.Bits39) throw KernelResult.InvalidEnumValue;
  // Atoll has no 32-bit processor.
  if (!(flags & ProcessFlag.Is64Bit)) throw KernelResult.InvalidCombination;
  if (pool >= Pool.Count) throw KernelResult.InvalidEnumValue;
  return addressSpace;
}

function checkSizes(addressSpace: number, code: Region, systemResourceSize: number): void {
  if (code.address % CODE_ALIGNMENT !== 0) throw KernelResult.InvalidAddress;
  if (code.size < 0 || systemResourceSize < 0) throw KernelResult.InvalidSize;
  const { aslr, heap, stack } = layoutOf(addressSpace);
  const [home, sizeLimit] = addressSpace === AddressSpaceType.Bits39 ? [aslr, heap.size] : [stack, stack.size];
  if (code.size >= sizeLimit || !isInside(home, code.address, code.size)) throw KernelResult.InvalidMemoryRegion;
  if (code.size + systemResourceSize >= MAIN_MEMORY_SIZE_LIMIT) throw KernelResult.OutOfMemory;
}

function capabilitiesOf(words: number[]): Capabilities {
  const capabilities = parseCapabilities(words);
  const { kernelVersion } = capabilities;
  if (kernelVersion < KernelVersion.Oldest || kernelVersion > KernelVersion.Own) throw KernelResult.InvalidCombination;
  return capabilities;
}

export const createProcessHandlers = {
  CreateProcess({ parameters, capabilities, count }, { kernel, process: { memory, handles } }) {
    const { name, programId, codeAddress, codePages, flags, limit, systemResourcePages } = decode(
      CreateProcessParameters,
      memory.read(parameters, CreateProcessParameters.size),
    );
    if (count < 0 || count > MAX_CAPABILITY_WORDS) throw KernelResult.InvalidPointer;
    const words = decodeList(u32, memory.read(capabilities, count * u32.size));
    const addressSpace = checkFlags(flags);
    const code = { address: codeAddress, size: codePages * PAGE_SIZE };
    const systemResourceSize = systemResourcePages * PAGE_SIZE;
    checkSizes(addressSpace, code, systemResourceSize);
    const isApplication = (flags & ProcessFlag.IsApplication) !== 0;
    if (flags & ProcessFlag.OptimizeAllocation && !isApplication) throw KernelResult.Busy;
    const created = kernel.createProcess({
      ...{ name, programId, role: 'child', flags, addressSpace, code, systemResourceSize },
      limit: limit === 0 ? kernel.systemLimit : handles.get(limit, ResourceLimit),
      ...{ capabilities: capabilitiesOf(words), usedServices: ['*'], hostedServices: ['*'] },
    });
    return { process: handles.adopt(created) };
  },
} satisfies SomeHandlers;
