// Learns the shape of a function's frame from its code. That needs neither symbols nor unwind tables, and works
// whether or not the function keeps a frame pointer.
import { Register } from '../cpu/context';
import type { Process } from '../objects/process';
import { framePointerOffset, growthRegister, INSTRUCTION_SIZE, isBranch, isReturn } from './instructions';
import { loadedConstant, saveOffset, stackGrowth } from './instructions';
import { instructionAt } from './memory';

const MAX_FUNCTION_SIZE = 0x10000;
/** How far from the saving of lr the rest of a prologue can be. */
const PROLOGUE_LENGTH = 24;
const PROLOGUE_REACH = PROLOGUE_LENGTH * INSTRUCTION_SIZE;

/** Offsets count from the anchor, which is sp just after lr has been saved. */
export interface Prologue {
  /** Of the instruction that saves lr. */
  address: number;
  lrOffset: number;
  fpOffset: number | undefined;
  /** Where the function points fp, if it does. */
  recordOffset: number | undefined;
  /** How much of the frame lies above the anchor, and below it. */
  sizeAbove: number;
  sizeBelow: number;
}

/** The instructions on one side of an address, nearest first, up to a branch or a limit. */
function straightRun(process: Process, from: number, limit: number): number[] {
  const step = Math.sign(limit - from) * INSTRUCTION_SIZE;
  const run: number[] = [];
  for (let at = from + step; at !== limit; at += step) {
    const instruction = instructionAt(process, at);
    if (instruction === undefined || isBranch(instruction)) break;
    run.push(instruction);
  }
  return run;
}

/** Of some instructions in their order, after others that may have loaded a size into a register. */
function totalGrowth(instructions: number[], earlier: number[] = []): number {
  return instructions.reduce((total, instruction, index) => {
    const register = growthRegister(instruction);
    if (register === undefined) return total + stackGrowth(instruction);
    const latestFirst = [...earlier, ...instructions.slice(Math.max(0, index - PROLOGUE_LENGTH), index)].reverse();
    return total + (firstOf(latestFirst, (candidate) => loadedConstant(candidate, register)) ?? 0);
  }, 0);
}

function firstOf(instructions: number[], read: (instruction: number) => number | undefined): number | undefined {
  return instructions.map(read).find((value) => value !== undefined);
}

/** The nearest before `pc`, as far as it has run. For a leaf function, that is another function's. */
export function findPrologue(process: Process, pc: number): Prologue | undefined {
  for (let address = pc - INSTRUCTION_SIZE; pc - address < MAX_FUNCTION_SIZE; address -= INSTRUCTION_SIZE) {
    const instruction = instructionAt(process, address);
    if (instruction === undefined) return undefined;
    const lrOffset = saveOffset(instruction, Register.Lr);
    if (lrOffset === undefined) continue;
    const before = [instruction, ...straightRun(process, address, address - PROLOGUE_REACH)].reverse();
    const after = straightRun(process, address, Math.min(pc, address + PROLOGUE_REACH));
    return {
      address,
      lrOffset,
      fpOffset: firstOf([...before, ...after], (candidate) => saveOffset(candidate, Register.Fp)),
      recordOffset: firstOf(after, framePointerOffset),
      sizeAbove: totalGrowth(before),
      sizeBelow: totalGrowth(after, before),
    };
  }
  return undefined;
}

/** How much stack a function has taken that has not saved lr. Without its start, the last return marks that. */
export function leafFrameSize(process: Process, pc: number, start = pc - MAX_FUNCTION_SIZE): number {
  const instructions: number[] = [];
  for (let address = pc - INSTRUCTION_SIZE; address >= start; address -= INSTRUCTION_SIZE) {
    const instruction = instructionAt(process, address);
    if (instruction === undefined || saveOffset(instruction, Register.Lr) !== undefined) break;
    if (isReturn(instruction) && start === pc - MAX_FUNCTION_SIZE) break;
    instructions.push(instruction);
  }
  return totalGrowth(instructions.reverse());
}
