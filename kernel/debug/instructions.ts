// The few A64 instructions by which calls and stack frames are recognised.
import { Register } from '../cpu/context';

export const INSTRUCTION_SIZE = 4;
export const NOP = 0xd503201f;
const REGISTER_SIZE = 8;

function field(instruction: number, first: number, count: number): number {
  return (instruction >>> first) & (2 ** count - 1);
}

function signedField(instruction: number, first: number, count: number): number {
  return (instruction << (32 - first - count)) >> (32 - count);
}

function matches(instruction: number, mask: number, pattern: number): boolean {
  return (instruction & mask) >>> 0 === pattern;
}

/** Of a BL: how far it goes. */
export function callDistance(instruction: number): number | undefined {
  return matches(instruction, 0xfc000000, 0x94000000) ? signedField(instruction, 0, 26) * INSTRUCTION_SIZE : undefined;
}

/** BL or BLR. */
export function isCall(instruction: number): boolean {
  return callDistance(instruction) !== undefined || matches(instruction, 0xfffffc1f, 0xd63f0000);
}

export function isBrk(instruction: number): boolean {
  return matches(instruction, 0xffe0001f, 0xd4200000);
}

export function isReturn(instruction: number): boolean {
  return instruction === 0xd65f03c0;
}

/** B, B.cond, CBZ, TBZ and their like, or a call or a return. */
export function isBranch(instruction: number): boolean {
  return matches(instruction, 0x1c000000, 0x14000000) && !matches(instruction, 0xff000000, 0xd5000000);
}

/** `mov x29, sp` or `add x29, sp, #offset` */
export function framePointerOffset(instruction: number): number | undefined {
  return matches(instruction, 0xffc003ff, 0x910003fd) ? field(instruction, 10, 12) : undefined;
}

/** By how much it lowers sp: a SUB, or a store of one register or two that writes its address back. */
export function stackGrowth(instruction: number): number {
  if (matches(instruction, 0xff8003ff, 0xd10003ff))
    return field(instruction, 10, 12) << (12 * field(instruction, 22, 1));
  const isPair = matches(instruction, 0xffc003e0, 0xa98003e0) || matches(instruction, 0xffc003e0, 0x6d8003e0);
  if (isPair) return -signedField(instruction, 15, 7) * REGISTER_SIZE;
  return matches(instruction, 0xfbe00fe0, 0xf8000fe0) ? -signedField(instruction, 12, 9) : 0;
}

/** `sub sp, sp, xN`, with which a large frame is made: N. */
export function growthRegister(instruction: number): number | undefined {
  return matches(instruction, 0xffe0ffff, 0xcb2063ff) ? field(instruction, 16, 5) : undefined;
}

/** If it is a MOV of a constant to the register. */
export function loadedConstant(instruction: number, register: number): number | undefined {
  if (!matches(instruction, 0x7f80001f, 0x52800000 + register)) return undefined;
  return field(instruction, 5, 16) * 2 ** (16 * field(instruction, 21, 2));
}

/** If it stores the register on the stack: where, from sp as it is afterwards. */
export function saveOffset(instruction: number, register: typeof Register.Fp | typeof Register.Lr): number | undefined {
  const isFirst = field(instruction, 0, 5) === register;
  if (matches(instruction, 0xffc003e0, 0xf90003e0))
    return isFirst ? field(instruction, 10, 12) * REGISTER_SIZE : undefined;
  if (matches(instruction, 0xffe00fe0, 0xf8000fe0)) return isFirst ? 0 : undefined;
  if (!matches(instruction, 0xff4003e0, 0xa90003e0)) return undefined;
  const offset = field(instruction, 23, 1) ? 0 : signedField(instruction, 15, 7) * REGISTER_SIZE;
  if (isFirst) return offset;
  return field(instruction, 10, 5) === register ? offset + REGISTER_SIZE : undefined;
}
