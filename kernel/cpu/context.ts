import { foldAddress } from '#horizon/svc/parameters';
import { CONTEXT_SIZE } from './mailbox';

/** Indices of the 64-bit registers after x0 to x28. */
export const Register = { Fp: 29, Lr: 30, Sp: 31, Pc: 32, Pstate: 33, Tpidr: 99, Tpidrro: 100 } as const;

/** A context starts as the kernel's ThreadContext structure, which is this long. */
export const THREAD_CONTEXT_SIZE = 0x320;

const WORD = 2 ** 32;
const FP_CONTROL_WORD = 0x310 / 4;
const SVC_INSTRUCTION_SIZE = 4n;
const vectorOffset = (register: number): number => 0x110 + 16 * register;
/** The ranges of bytes that hold what a call need not preserve: x0 to x18, v0 to v7, and v16 to v31. */
const SCRATCH_RANGES = [
  [0, 8 * 19],
  [vectorOffset(0), vectorOffset(8)],
  [vectorOffset(16), vectorOffset(32)],
];

/** A thread's registers, in the mailbox. */
export class Context {
  readonly bytes: Uint8Array;
  private readonly words: Uint32Array;
  private readonly registers: BigUint64Array;

  constructor(
    readonly slot: number,
    buffer: ArrayBuffer,
    offset: number,
  ) {
    this.bytes = new Uint8Array(buffer, offset, CONTEXT_SIZE).fill(0);
    this.words = new Uint32Array(buffer, offset, CONTEXT_SIZE / 4);
    this.registers = new BigUint64Array(buffer, offset, CONTEXT_SIZE / 8);
  }

  low(register: number): number {
    return this.words[2 * register] ?? 0;
  }

  high(register: number): number {
    return this.words[2 * register + 1] ?? 0;
  }

  get(register: number): bigint {
    return this.registers[register] ?? 0n;
  }

  address(register: number): number {
    return foldAddress(this.low(register), this.high(register));
  }

  set(register: number, value: number | bigint): void {
    if (typeof value === 'bigint') {
      this.registers[register] = value;
    } else {
      this.words[2 * register] = value;
      this.words[2 * register + 1] = Math.floor(value / WORD);
    }
  }

  /** A thread within an SVC is said to be at that instruction. */
  pcOf(isInSvc: boolean): bigint {
    return this.get(Register.Pc) - (isInSvc ? SVC_INSTRUCTION_SIZE : 0n);
  }

  /** Of a thread within an SVC, the kernel has kept only the registers that a call preserves. */
  toThreadContext(isInSvc: boolean): Uint8Array {
    const bytes = this.bytes.slice(0, THREAD_CONTEXT_SIZE);
    if (isInSvc) for (const [start, end] of SCRATCH_RANGES) bytes.fill(0, start, end);
    new BigUint64Array(bytes.buffer)[Register.Pc] = this.pcOf(isInSvc);
    return bytes;
  }

  /** A new thread rounds as its creator does. */
  inheritFloatingPointState(creator: Context): void {
    this.words.set(creator.words.subarray(FP_CONTROL_WORD, FP_CONTROL_WORD + 2), FP_CONTROL_WORD);
  }
}
