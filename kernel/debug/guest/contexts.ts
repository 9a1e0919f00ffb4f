// The parts of a ThreadContext that a debugger may ask for, one flag each.
import { ContextFlag } from '#horizon/svc/debug';
import { Register, THREAD_CONTEXT_SIZE } from '../../cpu/context';
import type { Thread } from '../../threads/thread';
import { INSTRUCTION_SIZE } from '../instructions';

const REGISTER_SIZE = 8;
const CONDITION_FLAGS = 0xf0000000;
/** Of a thread that is in an SVC, the kernel has saved only so many general registers. */
const SAVED_IN_SVC = 8;

const PARTS: [flag: number, start: number, end: number][] = [
  [ContextFlag.General, 0, Register.Fp * REGISTER_SIZE],
  [ContextFlag.Control, Register.Fp * REGISTER_SIZE, 0x10c],
  [ContextFlag.Fpu, 0x110, 0x310],
  [ContextFlag.FpuControl, 0x310, 0x318],
  [ContextFlag.Control, 0x318, THREAD_CONTEXT_SIZE],
];

function copyParts(from: Uint8Array, to: Uint8Array, flags: number): void {
  for (const [flag, start, end] of PARTS) if (flags & flag) to.set(from.subarray(start, end), start);
}

export function readContext({ context, state }: Thread, flags: number): Uint8Array {
  const bytes = new Uint8Array(THREAD_CONTEXT_SIZE);
  copyParts(context.bytes, bytes, flags);
  if (state !== 'waiting') return bytes;
  const registers = new BigUint64Array(bytes.buffer).fill(0n, SAVED_IN_SVC, Register.Fp);
  if (flags & ContextFlag.Control) registers[Register.Pc] = context.get(Register.Pc) - BigInt(INSTRUCTION_SIZE);
  return bytes;
}

export function writeContext({ context }: Thread, bytes: Uint8Array, flags: number): void {
  copyParts(bytes, context.bytes, flags);
  context.set(Register.Pstate, (context.low(Register.Pstate) & CONDITION_FLAGS) >>> 0);
}
