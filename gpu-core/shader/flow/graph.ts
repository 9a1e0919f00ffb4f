// Finds a program's basic blocks.
//
// Maxwell branches through a stack: SSY, PBK, PCNT and CAL push an address, and SYNC, BRK, CONT and RET go to the
// latest of their kind. The stack is followed here, at compile time. Code that is reached with two different stacks
// becomes two sets of blocks, so every branch has one known target and every call is inlined.
import { skipHints, type CodeReader } from '../decode/code-reader';
import { INSTRUCTION_SIZE, PREDICATE_NEGATED, PT, type Instruction } from '../decode/instruction';
import { CONDITIONS } from '../decode/modifiers';

const MAX_INSTRUCTIONS = 0x8000;
const MAX_BLOCKS = 0x800;
const MAX_STACK_DEPTH = 64;

/** For each instruction that pushes, the one that pops. */
const POPPED_BY: Readonly<Record<string, string>> = {
  SSY: 'SYNC',
  PBK: 'BRK',
  PCNT: 'CONT',
  PRET: 'RET',
  PLONGJMP: 'LONGJMP',
};
const POPS = new Set(Object.values(POPPED_BY));

export interface BasicBlock {
  readonly instructions: [Instruction, ...Instruction[]];
  /** Where control goes next. Where either is missing, the thread ends. */
  next?: BasicBlock;
  /** Present if the last instruction branches only under its guard and condition. */
  branch?: { readonly taken?: BasicBlock };
}

type Stack = readonly { readonly poppedBy: string; readonly target: number }[];

interface Position {
  readonly offset: number;
  readonly stack: Stack;
}

/** An instruction with the stack that it runs on. */
interface Step {
  readonly instruction: Instruction;
  readonly stack: Stack;
  predecessors: number;
  /** One, or for a conditional branch two, of which the second is the taken one. */
  successors: (Step | undefined)[];
}

function targetOf(instruction: Instruction): number {
  instruction.refuse('indirect');
  return instruction.target;
}

function push(instruction: Instruction, stack: Stack, poppedBy: string, target: number): Stack {
  if (stack.length === MAX_STACK_DEPTH) {
    throw instruction.error('unsupported', `the control stack grows past ${MAX_STACK_DEPTH} entries`);
  }
  return [...stack, { poppedBy, target }];
}

function pop(instruction: Instruction, stack: Stack): Position | undefined {
  const depth = stack.findLastIndex(({ poppedBy }) => poppedBy === instruction.name);
  const entry = stack[depth];
  if (entry) return { offset: entry.target, stack: stack.slice(0, depth) };
  if (instruction.name === 'RET') return undefined;
  throw instruction.error('malformed', 'the control stack holds no address for it');
}

function destination(instruction: Instruction, stack: Stack): Position | undefined {
  const { name } = instruction;
  if (name === 'EXIT' || name === 'KIL') return undefined;
  if (name === 'BRA' || name === 'JMP') return { offset: targetOf(instruction), stack };
  if (POPS.has(name)) return pop(instruction, stack);
  throw instruction.error('unsupported', 'branches to a computed address are not implemented');
}

function successorsOf({ instruction, stack }: Step): (Position | undefined)[] {
  const { name, guard } = instruction;
  const following = { offset: instruction.offset + INSTRUCTION_SIZE, stack };
  if (name === 'CAL' || name === 'JCAL') {
    return [{ offset: targetOf(instruction), stack: push(instruction, stack, 'RET', following.offset) }];
  }
  const poppedBy = POPPED_BY[name];
  if (poppedBy) return [{ ...following, stack: push(instruction, stack, poppedBy, targetOf(instruction)) }];
  if (!isBranch(instruction)) return [following];

  const condition = instruction.choice('condition', CONDITIONS);
  if (guard === (PT | PREDICATE_NEGATED) || condition === 'F') return [following];
  if (guard === PT && condition === 'T') return [destination(instruction, stack)];
  // A thread that KIL ends needs no branch: the host stops it.
  return name === 'KIL' ? [following] : [following, destination(instruction, stack)];
}

function isBranch(instruction: Instruction): boolean {
  return instruction.has('condition') && !instruction.name.startsWith('CSET');
}

/** Whether the instruction has no effect but the one that the graph shows. */
export function onlySteers(instruction: Instruction): boolean {
  const { name } = instruction;
  return name in POPPED_BY || POPS.has(name) || ['BRA', 'JMP', 'CAL', 'JCAL'].includes(name);
}

function explore(reader: CodeReader, entry: number): Step {
  const steps = new Map<string, Step>();
  const reach = (position: Position): Step => {
    const offset = skipHints(position.offset);
    const key = `${offset} ${position.stack.map(({ poppedBy, target }) => poppedBy + target).join()}`;
    let step = steps.get(key);
    if (!step) {
      step = { instruction: reader.instruction(offset), stack: position.stack, predecessors: 0, successors: [] };
      if (steps.size === MAX_INSTRUCTIONS) {
        throw step.instruction.error('unsupported', `the program has over ${MAX_INSTRUCTIONS} instructions`);
      }
      steps.set(key, step);
    }
    step.predecessors++;
    return step;
  };
  const first = reach({ offset: entry, stack: [] });
  for (const step of steps.values()) step.successors = successorsOf(step).map((next) => next && reach(next));
  return first;
}

/** @returns the entry block */
export function findBlocks(reader: CodeReader, entry: number): BasicBlock {
  const blocks = new Map<Step, BasicBlock>();
  const blockAt = (step: Step): BasicBlock => {
    const block = blocks.get(step) ?? { instructions: [step.instruction] };
    blocks.set(step, block);
    if (blocks.size > MAX_BLOCKS)
      throw step.instruction.error('unsupported', `the program has over ${MAX_BLOCKS} blocks`);
    return block;
  };
  const first = blockAt(explore(reader, entry));
  for (const [start, block] of blocks) {
    let { successors } = start;
    while (successors.length === 1 && successors[0]?.predecessors === 1) {
      block.instructions.push(successors[0].instruction);
      ({ successors } = successors[0]);
    }
    const [next, taken] = successors.map((step) => step && blockAt(step));
    block.next = next;
    if (successors.length > 1) block.branch = { taken };
  }
  return first;
}
