// The video instructions, which work on a byte, a half or the whole of each operand.
import type { Instruction } from '../decode/instruction';
import { VIDEO_OPERATIONS } from '../decode/modifiers';
import { u32, type Value } from '../ir/value';
import { matchOrder, setPredicates } from './compare';
import { finishSum } from './integer';
import type { Handlers, Thread } from './thread';

const WIDTHS = [8, 8, 16, 32];
const MERGES = { MRG_16H: [16, 16], MRG_16L: [0, 16], MRG_8B0: [0, 8], MRG_8B2: [16, 8] } as const;

function part(thread: Thread, instruction: Instruction, name: 'A' | 'B'): Value {
  const signed = instruction.flag(`signed${name}`);
  if (name === 'B' && !instruction.flag('registerB')) return u32(instruction.bits(20, 16)).extract(0, 16, signed);
  const width = instruction.choice(`size${name}`, WIDTHS);
  return thread
    .source(name === 'A' ? 'a' : 'b')
    .extract((instruction.field(`part${name}`) * width) % 32, width, signed);
}

/** Either operand may be signed, so their order takes 33 bits. */
function order(thread: Thread, instruction: Instruction): { a: Value; b: Value; less: Value; equal: Value } {
  const [a, b] = [part(thread, instruction, 'A'), part(thread, instruction, 'B')];
  const aNegative = a.less(0, instruction.flag('signedA'));
  const signsDiffer = aNegative.xor(b.less(0, instruction.flag('signedB')));
  return { a, b, less: signsDiffer.select(aNegative, a.less(b)), equal: signsDiffer.not().and(a.equals(b)) };
}

export const VIDEO_HANDLERS: Handlers = {
  VMAD(thread, instruction) {
    instruction.refuse('shift', 'sat');
    const product = part(thread, instruction, 'A').mul(part(thread, instruction, 'B'));
    finishSum(thread, instruction, product, instruction.flag('negA'), thread.source('c'), instruction.flag('negC'));
  },

  VMNMX(thread, instruction) {
    instruction.refuse('sat');
    const { a, b, less } = order(thread, instruction);
    const chosen = instruction.flag('max') ? less.select(b, a) : less.select(a, b);
    const [c, signed] = [thread.source('c'), instruction.flag('signed')];
    const operation = instruction.choice('operation', VIDEO_OPERATIONS);
    if (operation === 'PASS') thread.finish(chosen);
    else if (operation === 'ACC') thread.finish(chosen.add(c));
    else if (operation === 'MIN') thread.finish(chosen.min(c, signed));
    else if (operation === 'MAX') thread.finish(chosen.max(c, signed));
    else thread.finish(c.insert(chosen, MERGES[operation][0], MERGES[operation][1]));
  },

  /** The comparison's third bit lies apart from the other two. */
  VSETP(thread, instruction) {
    const { less, equal } = order(thread, instruction);
    setPredicates(
      thread,
      instruction,
      matchOrder(instruction.field('compare') | (instruction.field('hi') << 2), less, equal),
    );
  },
};
