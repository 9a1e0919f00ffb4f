// Words in memory by which channels and the guest signal each other. A release needs no wait for the device: whoever
// it lets go reads memory through spans, or is the guest, which runs only after all work is done.
import { encode, u64Number, viewOf } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { gpuTicksFromNs } from '#horizon/sysmodules/nvdrv/gpu-control';
import { engineError } from '../fault';
import type { Context } from './engine';
import { bits, type Registers } from './registers';

const REDUCTIONS = {
  add: (old: number, operand: number) => old + operand,
  min: Math.min,
  max: Math.max,
  increment: (old: number, limit: number) => (old >= limit ? 0 : old + 1),
  decrement: (old: number, limit: number) => (old === 0 || old > limit ? limit : old - 1),
  and: (old: number, operand: number) => old & operand,
  or: (old: number, operand: number) => old | operand,
  xor: (old: number, operand: number) => old ^ operand,
};

type Reduction = keyof typeof REDUCTIONS;

/** The channel and the copy engine number them in one way, the other engines in another. */
export const CHANNEL_REDUCTIONS: Reduction[] = ['min', 'max', 'xor', 'and', 'or', 'add', 'increment', 'decrement'];
const ENGINE_REDUCTIONS = Object.keys(REDUCTIONS) as Reduction[];

const LongReport = struct({ value: u64Number, ticks: u64Number });

export interface Release {
  address: number;
  value: number;
  /** With a timestamp, in 16 bytes. */
  isLong: boolean;
  reduction?: { name: Reduction | undefined; isSigned: boolean } | undefined;
}

export function readSemaphore({ space }: Context, address: number): number {
  return viewOf(space.exactly(address, 4, 'a semaphore').read()).getUint32(0, true);
}

export function hasReached(value: number, threshold: number): boolean {
  return ((value - threshold) | 0) >= 0;
}

export function release(context: Context, { address, value: operand, isLong, reduction }: Release): void {
  let value = operand;
  if (reduction) {
    if (!reduction.name) throw engineError('a semaphore has an unknown reduction');
    const typed = (word: number): number => (reduction.isSigned ? word | 0 : word);
    value = REDUCTIONS[reduction.name](typed(readSemaphore(context, address)), typed(operand)) >>> 0;
  }
  const report = encode(LongReport, { value, ticks: gpuTicksFromNs(context.timeNs) }).subarray(
    0,
    isLong ? undefined : 4,
  );
  context.space.exactly(address, report.length, 'a semaphore').write().set(report);
}

export function engineReduction(isOn: number, operation: number, format: number): Release['reduction'] {
  return isOn ? { name: ENGINE_REDUCTIONS[operation], isSigned: format === 1 } : undefined;
}

/** The 3D and compute engines have these methods. */
export const ReportMethod = { Address: 0x6c0, Payload: 0x6c2, Execute: 0x6c3 } as const;
const Operation = { Release: 0, Acquire: 1, Count: 2, Trap: 3 } as const;

export function executeReport(context: Context, registers: Registers, readCounter: (counter: number) => number): void {
  const [address, payload] = [registers.address(ReportMethod.Address), registers.get(ReportMethod.Payload)];
  const word = registers.get(ReportMethod.Execute);
  const operation = bits(word, 0, 2);
  if (operation === Operation.Trap) return context.report('semaphore traps');
  if (operation === Operation.Acquire) {
    const isMet = bits(word, 16, 1) ? hasReached : Object.is;
    return context.waitUntil(() => isMet(readSemaphore(context, address), payload));
  }
  const counter = operation === Operation.Count ? bits(word, 23, 5) : 0;
  release(context, {
    address,
    value: counter === 0 ? payload : readCounter(counter),
    isLong: bits(word, 28, 1) === 0,
    reduction: engineReduction(bits(word, 3, 1), bits(word, 9, 3), bits(word, 17, 2)),
  });
}
