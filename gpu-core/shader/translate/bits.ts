// Logic, shifts and bit fields. Unlike SPIR-V, Maxwell defines what every count and position does.
import type { Instruction } from '../decode/instruction';
import { FUNNEL_TYPES, LOGIC_OPERATIONS, PERMUTATIONS, RESULT_TESTS } from '../decode/modifiers';
import { constant, FALSE, joinWords, splitWords, TRUE, u32, type Value } from '../ir/value';
import type { Handler, Handlers, Thread } from './thread';

const ALL_ONES = 0xffffffff;

/** The selectors that the low two bits of b stand for. */
const PRESET_SELECTORS = {
  F4E: [0x3210, 0x4321, 0x5432, 0x6543],
  B4E: [0x5670, 0x6701, 0x7012, 0x0123],
  RC8: [0x0000, 0x1111, 0x2222, 0x3333],
  ECL: [0x3210, 0x3211, 0x3222, 0x3333],
  ECR: [0x0000, 0x1110, 0x2210, 0x3210],
  RC16: [0x1010, 0x3232, 0x1010, 0x3232],
};

function shiftLeft(value: Value, count: Value): Value {
  return count.less(value.width).select(value.shiftLeft(count), 0);
}

function shiftRight(value: Value, count: Value, signed: boolean): Value {
  const emptied = signed ? value.shiftRight(value.width - 1, true) : constant(value.type, 0);
  return count.less(value.width).select(value.shiftRight(count, signed), emptied);
}

const lowBits = (count: Value): Value => shiftLeft(u32(ALL_ONES), count).not();

function shiftCount(thread: Thread, instruction: Instruction): Value {
  instruction.refuse('x');
  return instruction.flag('wrap') ? thread.source('b').and(31) : thread.source('b');
}

function reversible(thread: Thread, instruction: Instruction): Value {
  return instruction.flag('reverse') ? thread.source('a').apply('BitReverse') : thread.source('a');
}

function invertible(thread: Thread, instruction: Instruction, name: 'a' | 'b'): Value {
  return instruction.flag(name === 'a' ? 'notA' : 'notB') ? thread.source(name).not() : thread.source(name);
}

function finishLogic(thread: Thread, instruction: Instruction, value: Value): void {
  const zero = value.equals(0).and(instruction.flag('x') ? thread.flag('zero') : TRUE);
  thread.finish(value, { zero });
  thread.setPredicate('p', { F: FALSE, T: TRUE, Z: zero, NZ: zero.not() }[instruction.choice('test', RESULT_TESTS)]);
}

/** The bitwise function with this truth table, in which the first input is the most significant. */
function lookUp(table: number, [input, ...rest]: Value[]): Value {
  if (!input) return u32(table ? ALL_ONES : 0);
  const rows = 1 << rest.length;
  const [whenClear, whenSet] = [table & ((1 << rows) - 1), table >> rows];
  if (whenClear === whenSet) return lookUp(whenSet, rest);
  return input.and(lookUp(whenSet, rest)).or(input.not().and(lookUp(whenClear, rest)));
}

/** Shifts the pair c:a. To the left that gives its high word, and to the right its low one, unless .HI. */
function funnel(left: boolean): Handler {
  return (thread, instruction) => {
    instruction.refuse('x');
    const type = instruction.choice('type', FUNNEL_TYPES);
    const limit = type === 'U32' ? 32 : 64;
    const b = thread.source('b');
    const count = instruction.flag('wrap') ? b.and(limit - 1) : b.min(limit);
    const pair = joinWords(thread.source('a'), thread.source('c'));
    const [low, high] = splitWords(left ? shiftLeft(pair, count) : shiftRight(pair, count, type === 'S64'));
    thread.finish(left || instruction.flag('hi') ? high : low);
  };
}

export const BIT_HANDLERS: Handlers = {
  LOP(thread, instruction) {
    const [a, b] = [invertible(thread, instruction, 'a'), invertible(thread, instruction, 'b')];
    const operation = instruction.choice('operation', LOGIC_OPERATIONS);
    finishLogic(thread, instruction, { AND: a.and(b), OR: a.or(b), XOR: a.xor(b), PASS_B: b }[operation]);
  },

  LOP3(thread, instruction) {
    finishLogic(
      thread,
      instruction,
      lookUp(instruction.field('lut'), [thread.source('a'), thread.source('b'), thread.source('c')]),
    );
  },

  SHL(thread, instruction) {
    thread.finish(shiftLeft(thread.source('a'), shiftCount(thread, instruction)));
  },

  SHR(thread, instruction) {
    thread.finish(
      shiftRight(reversible(thread, instruction), shiftCount(thread, instruction), instruction.flag('signed')),
    );
  },

  'SHF.L': funnel(true),
  'SHF.R': funnel(false),

  BFE(thread, instruction) {
    const [position, width] = [thread.source('b').extract(0, 8), thread.source('b').extract(8, 8)];
    const signed = instruction.flag('signed');
    const shifted = shiftRight(reversible(thread, instruction), position, signed);
    const spare = u32(32).sub(width.min(32));
    thread.finish(
      signed
        ? width.equals(0).select(0, shifted.shiftLeft(spare).shiftRight(spare, true))
        : shifted.and(lowBits(width)),
    );
  },

  BFI(thread) {
    const [position, width] = [thread.source('b').extract(0, 8), thread.source('b').extract(8, 8)];
    const mask = shiftLeft(lowBits(width), position);
    thread.finish(
      thread
        .source('c')
        .and(mask.not())
        .or(shiftLeft(thread.source('a'), position).and(mask)),
    );
  },

  FLO(thread, instruction) {
    const position = invertible(thread, instruction, 'b').apply(instruction.flag('signed') ? 'FindSMsb' : 'FindUMsb');
    thread.finish(instruction.flag('shift') ? position.equals(ALL_ONES).select(position, position.xor(31)) : position);
  },

  POPC(thread, instruction) {
    thread.setResult(invertible(thread, instruction, 'b').apply('BitCount'));
  },

  /** Each nibble of the selector picks a byte of c:a, and with its top bit asks for that byte's sign instead. */
  PRMT(thread, instruction) {
    const mode = instruction.choice('mode', PERMUTATIONS);
    const b = thread.source('b');
    const selector =
      mode === 'IDX'
        ? b
        : PRESET_SELECTORS[mode].reduce((other, preset, index) => b.and(3).equals(index).select(preset, other), u32(0));
    let permuted = u32(0);
    for (let index = 0; index < 4; index++) {
      const nibble = selector.extract(4 * index, 4);
      const word = nibble.and(4).equals(0).select(thread.source('a'), thread.source('c'));
      const byte = word.extract(nibble.and(3).shiftLeft(3), 8, true);
      permuted = permuted.insert(nibble.less(8).select(byte, byte.shiftRight(8)), 8 * index, 8);
    }
    thread.setResult(permuted);
  },
};
