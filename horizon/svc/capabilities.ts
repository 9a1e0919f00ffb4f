// What a process may do, as the words of an NPDM or of CreateProcess state it. A word's type is its count of low ones.
import { KernelResult } from '../results/kernel';
import { SVC_ID_LIMIT } from './table';

export const CORE_COUNT = 4;
/** An SVC takes any core that a mask of 64 bits can name for a core, though perhaps not for a permitted one. */
export const VIRTUAL_CORE_COUNT = 64;
/** As `major << 4 | minor`: the range that a process may ask for. */
export const KernelVersion = { Oldest: 3 << 4, Own: (26 << 4) | 2 } as const;

const Type = {
  CorePriority: 3,
  SyscallMask: 4,
  MapRange: 6,
  MapIoPage: 7,
  MapRegion: 10,
  InterruptPair: 11,
  ProgramType: 13,
  KernelVersion: 14,
  HandleTable: 15,
  DebugFlags: 16,
  Padding: 32,
} as const;
const ONCE_ONLY: number[] = [
  Type.CorePriority,
  Type.ProgramType,
  Type.KernelVersion,
  Type.HandleTable,
  Type.DebugFlags,
];

const FIRST_RESERVED_BIT: Record<number, number> = {
  [Type.ProgramType]: 17,
  [Type.HandleTable]: 26,
  [Type.DebugFlags]: 20,
};

const SVCS_PER_WORD = 24;
const MAX_HANDLES = 1024;
/** Priorities 0 to 3 are the kernel's own. */
const HIGHEST_USER_PRIORITY = 4;

export interface Capabilities {
  coreMask: number;
  /** The highest priority is the smallest number. */
  highestPriority: number;
  lowestPriority: number;
  svcs: ReadonlySet<number>;
  handleTableSize: number;
  /** 0 if the words name none. */
  kernelVersion: number;
  /** Whether others may debug the process, and whether it may debug those that do not allow it. */
  allowsDebug: boolean;
  forcesDebug: boolean;
}

function bits(word: number, first: number, count: number): number {
  return (word >>> first) & (2 ** count - 1);
}

function typeOf(word: number): number {
  return word === 0xffffffff ? Type.Padding : 31 - Math.clz32(~word & (word + 1));
}

function parseCorePriority(word: number): Pick<Capabilities, 'coreMask' | 'highestPriority' | 'lowestPriority'> {
  const [lowestPriority, highestPriority] = [bits(word, 4, 6), bits(word, 10, 6)];
  const [firstCore, lastCore] = [bits(word, 16, 8), bits(word, 24, 8)];
  if (firstCore > lastCore || highestPriority > lowestPriority) throw KernelResult.InvalidCombination;
  if (lastCore >= CORE_COUNT) throw KernelResult.InvalidCoreId;
  if (highestPriority < HIGHEST_USER_PRIORITY) throw KernelResult.InvalidArgument;
  return { coreMask: (2 << lastCore) - (1 << firstCore), highestPriority, lowestPriority };
}

/** Throws the kernel's result for words that it refuses. Words that grant hardware are accepted, and grant nothing. */
export function parseCapabilities(words: readonly number[]): Capabilities {
  const svcs = new Set<number>();
  const seen = new Set<string>();
  const once = (key: string): void => {
    if (seen.has(key)) throw KernelResult.InvalidCombination;
    seen.add(key);
  };
  const parsed: Capabilities = {
    ...{ coreMask: 0, highestPriority: 0, lowestPriority: -1, svcs },
    ...{ handleTableSize: MAX_HANDLES, kernelVersion: 0, allowsDebug: false, forcesDebug: false },
  };
  for (const word of words) {
    const type = typeOf(word);
    if (!Object.values<number>(Type).includes(type)) throw KernelResult.InvalidArgument;
    if (ONCE_ONLY.includes(type)) once(`${type}`);
    if (word >= 2 ** (FIRST_RESERVED_BIT[type] ?? 32)) throw KernelResult.ReservedUsed;
    if (type === Type.KernelVersion) parsed.kernelVersion = bits(word, 15, 17);
    if (type === Type.CorePriority) Object.assign(parsed, parseCorePriority(word));
    if (type === Type.HandleTable) parsed.handleTableSize = bits(word, 16, 10) || MAX_HANDLES;
    if (type === Type.DebugFlags) {
      parsed.allowsDebug = bits(word, 17, 1) !== 0;
      parsed.forcesDebug = bits(word, 18, 2) !== 0;
    }
    if (type === Type.SyscallMask) {
      const group = bits(word, 29, 3);
      once(`${type}/${group}`);
      for (let bit = 0; bit < SVCS_PER_WORD; bit++) if (bits(word, 5 + bit, 1)) svcs.add(group * SVCS_PER_WORD + bit);
    }
  }
  return parsed;
}

/** The words for these priorities and cores, with every SVC, and leave to debug and be debugged. */
export function generousCapabilities(options: { priorities: [number, number]; lastCore: number }): number[] {
  const word = (type: number, fields: number): number => (fields | (2 ** type - 1)) >>> 0;
  const [highest, lowest] = options.priorities;
  const allSvcs = 2 ** SVCS_PER_WORD - 1;
  return [
    word(Type.CorePriority, (lowest << 4) | (highest << 10) | (options.lastCore << 24)),
    word(Type.HandleTable, 512 << 16),
    word(Type.DebugFlags, 0b101 << 17),
    ...Array.from({ length: SVC_ID_LIMIT / SVCS_PER_WORD }, (_, group) =>
      word(Type.SyscallMask, (allSvcs << 5) | (group << 29)),
    ),
  ];
}
