// Walks a thread's stack. A frame is left through its frame pointer if it keeps one, and by its size if not.
import { u64 } from '#horizon/binary/codec';
import { Register } from '../cpu/context';
import type { Process } from '../objects/process';
import type { Thread } from '../threads/thread';
import { callDistance, INSTRUCTION_SIZE, isCall } from './instructions';
import { instructionAt, peekPointer } from './memory';
import { findPrologue, leafFrameSize, type Prologue } from './prologues';

const MAX_DEPTH = 100_000;
/** Each costs a search through code, and a guest can make any number. */
const MAX_FUNCTIONS = 256;
const SEARCHED_STACK_SIZE = 0x4000;
const MAX_GUESSES = 16;

export interface Frame {
  /** For a caller, that of its call. */
  address: bigint;
  isGuess: boolean;
}

interface Place {
  pc: number;
  sp: number;
  fp: number;
}

class Unwinder {
  private readonly prologues = new Map<number, Prologue | undefined>();

  constructor(private readonly process: Process) {}

  isReturnAddress(address: number): boolean {
    return isCall(instructionAt(this.process, address - INSTRUCTION_SIZE) ?? 0);
  }

  /** An outermost frame returns to nowhere, or straight into a function such as exit. */
  isEndOfStack(address: number): boolean {
    return address === 0 || instructionAt(this.process, address) !== undefined;
  }

  /** The innermost function may be a leaf, or be early in its prologue, and then only lr knows its caller. */
  leaveInnermost(place: Place, lr: number): Place | undefined {
    const { pc, sp } = place;
    const saved = this.leave(place);
    if (!this.isReturnAddress(lr) || saved?.pc === lr) return saved;
    const call = lr - INSTRUCTION_SIZE;
    const callee = call + (callDistance(instructionAt(this.process, call) ?? 0) ?? NaN);
    const prologue = this.prologueAt(pc);
    const startsAfterPrologue = callee > (prologue?.address ?? 0) && callee <= pc;
    const isOfOwnCall = prologue && !startsAfterPrologue && this.prologueAt(lr)?.address === prologue.address;
    if (isOfOwnCall) return saved;
    return { ...place, pc: lr, sp: sp + leafFrameSize(this.process, pc, startsAfterPrologue ? callee : undefined) };
  }

  leave(place: Place): Place | undefined {
    const byPrologue = this.leaveByPrologue(place);
    if (byPrologue && this.isEndOfStack(byPrologue.pc)) return byPrologue;
    const byRecord = this.leaveByRecord(place);
    return byRecord && this.isEndOfStack(byRecord.pc) ? byRecord : undefined;
  }

  /** All that looks like a return address above `sp`. */
  search(sp: number): number[] {
    const found: number[] = [];
    for (let slot = sp; slot - sp < SEARCHED_STACK_SIZE && found.length < MAX_GUESSES; slot += u64.size) {
      const value = peekPointer(this.process, slot);
      if (value === undefined) break;
      if (this.isReturnAddress(value)) found.push(value);
    }
    return found;
  }

  private prologueAt(pc: number): Prologue | undefined {
    const { prologues } = this;
    if (!prologues.has(pc) && prologues.size < MAX_FUNCTIONS) prologues.set(pc, findPrologue(this.process, pc));
    return prologues.get(pc);
  }

  private leaveByPrologue({ pc, sp, fp }: Place): Place | undefined {
    const prologue = this.prologueAt(pc);
    if (!prologue) return undefined;
    const { lrOffset, fpOffset, recordOffset, sizeAbove, sizeBelow } = prologue;
    const anchor = recordOffset === undefined ? sp + sizeBelow : fp - recordOffset;
    const lr = peekPointer(this.process, anchor + lrOffset);
    const callerFp = fpOffset === undefined ? fp : peekPointer(this.process, anchor + fpOffset);
    if (lr === undefined || callerFp === undefined || anchor + sizeAbove <= sp) return undefined;
    return { pc: lr, sp: anchor + sizeAbove, fp: callerFp };
  }

  private leaveByRecord({ sp, fp }: Place): Place | undefined {
    const [callerFp, lr] = [peekPointer(this.process, fp), peekPointer(this.process, fp + u64.size)];
    if (fp < sp || callerFp === undefined || lr === undefined) return undefined;
    return { pc: lr, sp: fp + 2 * u64.size, fp: callerFp };
  }
}

/** Innermost first. */
export function walkStack({ process, context }: Thread): Frame[] {
  const unwinder = new Unwinder(process);
  const callBefore = (address: number, isGuess: boolean): Frame => ({
    address: BigInt(address - INSTRUCTION_SIZE),
    isGuess,
  });
  const frames = [{ address: context.get(Register.Pc), isGuess: false }];
  let place = { pc: context.address(Register.Pc), sp: context.address(Register.Sp), fp: context.address(Register.Fp) };
  let caller = unwinder.leaveInnermost(place, context.address(Register.Lr));
  while (caller && unwinder.isReturnAddress(caller.pc) && frames.length < MAX_DEPTH) {
    frames.push(callBefore(caller.pc, false));
    place = caller;
    caller = unwinder.leave(place);
  }
  return caller ? frames : [...frames, ...unwinder.search(place.sp).map((address) => callBefore(address, true))];
}
