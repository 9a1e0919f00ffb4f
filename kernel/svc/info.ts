import { firmware, type VersionText } from '#horizon/firmware';
import { KernelResult } from '#horizon/results/kernel';
import { CORE_COUNT, KernelVersion, VIRTUAL_CORE_COUNT } from '#horizon/svc/capabilities';
import { Pool } from '#horizon/svc/memory';
import { SVCS } from '#horizon/svc/table';
import { ticksFromNs } from '#horizon/time';
import { TransferMemory } from '../objects/memory-objects';
import { FIRST_PROCESS_ID, Process } from '../objects/process';
import { Resource } from '../objects/resource-limit';
import { Thread } from '../threads/thread';
import type { SomeHandlers } from './handler';

type Value = number | bigint;
type Getter = (handle: number, subtype: number, caller: Thread) => Value;

const ALL_CORES = -1;
/** The kernel's version, and whether it traces itself and can step a thread by hardware. */
const MESOSPHERE_META = [KernelVersion.Own, 0, 0];
const SystemInfo = { TotalMemory: 0, UsedMemory: 1, InitialProcessIdRange: 2 } as const;

function checkSubtype(isValid: boolean): void {
  if (!isValid) throw KernelResult.InvalidCombination;
}

function ofProcess(get: (process: Process) => Value): Getter {
  return (handle, subtype, caller) => {
    checkSubtype(subtype === 0);
    return get(caller.resolve(handle, Process));
  };
}

/** For what takes no handle. */
function ofCaller(
  get: (caller: Thread, subtype: number) => Value,
  isValid = (subtype: number): boolean => subtype === 0,
): Getter {
  return (handle, subtype, caller) => {
    if (handle !== 0) throw KernelResult.InvalidHandle;
    checkSubtype(isValid(subtype));
    return get(caller, subtype);
  };
}

function usedMemory({ heap, options }: Process): number {
  return heap.chargedSize + options.systemResourceSize;
}

function totalMemory(process: Process): number {
  return Math.min(usedMemory(process) + process.limit.freeOf(Resource.Memory), process.pageTable.layout.heap.size);
}

function priorityMask({ capabilities }: Process): bigint {
  return (1n << BigInt(capabilities.lowestPriority + 1)) - (1n << BigInt(capabilities.highestPriority));
}

function idleTicks({ kernel, core }: Thread, subtype: number): number {
  checkSubtype(subtype === ALL_CORES || subtype === core);
  return ticksFromNs(kernel.clock.now - (kernel.scheduler.busyNs[core] ?? 0));
}

const threadTicks: Getter = (handle, subtype, caller) => {
  checkSubtype(subtype >= ALL_CORES && subtype < VIRTUAL_CORE_COUNT);
  const thread = caller.resolve(handle, Thread);
  // The last virtual core stands for the last real one, and the others beyond the real ones for the first.
  const core = subtype < CORE_COUNT ? subtype : subtype === VIRTUAL_CORE_COUNT - 1 ? CORE_COUNT - 1 : 0;
  return ticksFromNs(thread.cpuTimeByCore[core] ?? thread.cpuTimeNs);
};

const transferMemoryHint: Getter = (handle, subtype, caller) => {
  checkSubtype(subtype === 0);
  return caller.resolve(handle, TransferMemory).hint;
};

const initialProcessIds = ofCaller(
  (_, subtype) => (subtype === 0 ? 1 : FIRST_PROCESS_ID - 1),
  (subtype) => subtype === 0 || subtype === 1,
);

interface InfoRow {
  id: number;
  get: Getter;
  since?: VersionText;
  until?: VersionText;
}

const INFO: Record<string, InfoRow> = {
  CoreMask: { id: 0, get: ofProcess(({ capabilities }) => capabilities.coreMask) },
  PriorityMask: { id: 1, get: ofProcess(priorityMask) },
  AliasRegionAddress: { id: 2, get: ofProcess(({ pageTable }) => pageTable.layout.alias.address) },
  AliasRegionSize: { id: 3, get: ofProcess(({ pageTable }) => pageTable.layout.alias.size) },
  HeapRegionAddress: { id: 4, get: ofProcess(({ pageTable }) => pageTable.layout.heap.address) },
  HeapRegionSize: { id: 5, get: ofProcess(({ pageTable }) => pageTable.layout.heap.size) },
  TotalMemorySize: { id: 6, get: ofProcess(totalMemory) },
  UsedMemorySize: { id: 7, get: ofProcess(usedMemory) },
  DebuggerAttached: { id: 8, get: ofCaller(({ process }) => Number(process.isAttached)) },
  ResourceLimit: { id: 9, get: ofCaller(({ process }) => process.handles.adopt(process.limit.open())) },
  IdleTickCount: { id: 10, get: ofCaller(idleTicks, () => true) },
  RandomEntropy: {
    id: 11,
    get: ofCaller(
      ({ process }, subtype) => process.entropy[subtype] ?? 0n,
      (subtype) => subtype >= 0 && subtype < 4,
    ),
  },
  AslrRegionAddress: { id: 12, get: ofProcess(({ pageTable }) => pageTable.layout.aslr.address) },
  AslrRegionSize: { id: 13, get: ofProcess(({ pageTable }) => pageTable.layout.aslr.size) },
  StackRegionAddress: { id: 14, get: ofProcess(({ pageTable }) => pageTable.layout.stack.address) },
  StackRegionSize: { id: 15, get: ofProcess(({ pageTable }) => pageTable.layout.stack.size) },
  SystemResourceSizeTotal: { id: 16, get: ofProcess(({ options }) => options.systemResourceSize) },
  // Page tables take no guest memory here.
  SystemResourceSizeUsed: { id: 17, get: ofProcess(() => 0) },
  ProgramId: { id: 18, get: ofProcess(({ options }) => options.programId) },
  InitialProcessIdRange: { id: 19, until: '5.0.0', get: initialProcessIds },
  UserExceptionContextAddress: { id: 20, get: ofProcess(({ exceptions }) => exceptions.regionAddress) },
  TotalNonSystemMemorySize: { id: 21, get: ofProcess((at) => totalMemory(at) - at.options.systemResourceSize) },
  UsedNonSystemMemorySize: { id: 22, get: ofProcess(({ heap }) => heap.chargedSize) },
  IsApplication: { id: 23, get: ofProcess(({ isApplication }) => Number(isApplication)) },
  FreeThreadCount: { id: 24, get: ofProcess(({ limit }) => limit.freeOf(Resource.Threads)) },
  ThreadTickCount: { id: 25, get: threadTicks },
  LegacyThreadTickCount: { id: 0xf0000002, until: '13.0.0', get: threadTicks },
  IsSvcPermitted: {
    id: 26,
    get: ofCaller(
      ({ process }, subtype) => Number(process.capabilities.svcs.has(subtype)),
      (subtype) => subtype === SVCS.SynchronizePreemptionState.id,
    ),
  },
  AliasRegionExtraSize: { id: 28, get: ofProcess(() => 0) },
  TransferMemoryHint: { id: 34, since: '19.0.0', get: transferMemoryHint },
  MesosphereMeta: {
    id: 65000,
    get: ofCaller(
      (_, subtype) => MESOSPHERE_META[subtype] ?? 0,
      (subtype) => subtype in MESOSPHERE_META,
    ),
  },
  MesosphereCurrentProcess: { id: 65001, get: ofCaller(({ process }) => process.handles.adopt(process.open())) },
};

const infoById = new Map(Object.values(INFO).map((row) => [row.id, row]));

export const infoHandlers = {
  GetInfo({ type, handle, subtype }, thread) {
    const row = infoById.get(type);
    const version = thread.kernel.settings.firmware;
    if (!row || (row.since && version < firmware(row.since)) || (row.until && version >= firmware(row.until))) {
      throw KernelResult.InvalidEnumValue;
    }
    return { value: row.get(handle, subtype, thread) };
  },

  GetSystemInfo({ type, handle, subtype }, thread) {
    if (type === SystemInfo.InitialProcessIdRange) return { value: initialProcessIds(handle, subtype, thread) };
    if (type > SystemInfo.InitialProcessIdRange) throw KernelResult.InvalidEnumValue;
    if (handle !== 0) throw KernelResult.InvalidHandle;
    checkSubtype(subtype >= 0 && subtype < Pool.Count);
    const { applicationLimit, systemLimit } = thread.kernel;
    const pool = { [Pool.Application]: applicationLimit, [Pool.System]: systemLimit }[subtype];
    return { value: pool?.accountOf(Resource.Memory)[type === SystemInfo.TotalMemory ? 'limit' : 'current'] ?? 0 };
  },
} satisfies SomeHandlers;
