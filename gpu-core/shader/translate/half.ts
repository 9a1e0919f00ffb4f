// Arithmetic on pairs of halves. It is done in floats, which hold any sum or product closely enough to round it right.
import type { Instruction } from '../decode/instruction';
import { HALF_MERGES, HALF_SWIZZLES } from '../decode/modifiers';
import { u32, type Value } from '../ir/value';
import { combine, compareFloats, setPredicates } from './compare';
import { multiplyAdd, withModifiers } from './float';
import { flushHalfDenormal, packHalf, packHalves, roundToHalf, saturate, unpackHalf } from './rounding';
import type { Handler, Handlers, Thread } from './thread';

type Pair = readonly [low: Value, high: Value];

const PARTS = { a: 'partA', b: 'partB', c: 'partC' } as const;
const HALF_ONE = 0x3c00;

/** A short immediate holds the sign and the top nine bits of each half. */
function immediatePair(instruction: Instruction): Value {
  const half = (position: number, sign: number): number =>
    (instruction.bits(position, 9) << 6) | (instruction.bits(sign, 1) << 15);
  return u32(half(20, 29) | (half(30, 56) << 16));
}

function flushIfAsked(instruction: Instruction, value: Value): Value {
  return instruction.flag('ftz') || instruction.flag('fmz') ? flushHalfDenormal(value) : value;
}

function pairSource(thread: Thread, instruction: Instruction, name: 'a' | 'b' | 'c'): Pair {
  const { kind } = instruction.operand(name);
  const word =
    kind === 'immediate' && instruction.encoding.form === 'imm' ? immediatePair(instruction) : thread.source(name);
  const swizzle = kind === 'constant' ? 'F32' : instruction.choice(PARTS[name], HALF_SWIZZLES);
  const lane = (index: number): Value => {
    const value = swizzle === 'F32' ? word.as('f32') : unpackHalf(word, { H1_H0: index, H0_H0: 0, H1_H1: 1 }[swizzle]);
    return withModifiers(instruction, name, swizzle === 'F32' ? value : flushIfAsked(instruction, value));
  };
  return [lane(0), lane(1)];
}

function lanewise(thread: Thread, instruction: Instruction, compute: (a: Value, b: Value, lane: 0 | 1) => Value): Pair {
  const [a, b] = [pairSource(thread, instruction, 'a'), pairSource(thread, instruction, 'b')];
  return [compute(a[0], b[0], 0), compute(a[1], b[1], 1)];
}

function merge(thread: Thread, instruction: Instruction, [low, high]: Pair): Value {
  const old = thread.read(instruction.register('d'));
  switch (instruction.choice('merge', HALF_MERGES)) {
    case 'H1_H0':
      return packHalves(low, high);
    case 'F32':
      return roundToHalf(low, 'RN');
    case 'MRG_H0':
      return old.insert(packHalf(low), 0, 16);
    case 'MRG_H1':
      return old.insert(packHalf(high), 16, 16);
  }
}

function arithmetic(compute: (instruction: Instruction, a: Value, b: Value, c: () => Value) => Value): Handler {
  return (thread, instruction) => {
    const pair = lanewise(thread, instruction, (a, b, lane) => {
      const value = compute(instruction, a, b, () => pairSource(thread, instruction, 'c')[lane]);
      return flushIfAsked(instruction, instruction.flag('sat') ? saturate(value) : value);
    });
    thread.setResult(merge(thread, instruction, pair));
  };
}

function compare(thread: Thread, instruction: Instruction): Pair {
  return lanewise(thread, instruction, (a, b) => compareFloats(instruction.field('compare'), a, b));
}

export const HALF_HANDLERS: Handlers = {
  HADD2: arithmetic((_, a, b) => a.add(b)),
  HMUL2: arithmetic((instruction, a, b) => multiplyAdd(instruction, a, b)),
  HFMA2: arithmetic((instruction, a, b, c) => multiplyAdd(instruction, a, b, c())),

  HSET2(thread, instruction) {
    const [low, high] = compare(thread, instruction);
    const half = (outcome: Value): Value =>
      combine(thread, instruction, outcome).select(instruction.flag('bf') ? HALF_ONE : 0xffff, 0);
    thread.setResult(half(low).or(half(high).shiftLeft(16)));
  },

  HSETP2(thread, instruction) {
    const [low, high] = compare(thread, instruction);
    if (instruction.flag('both')) setPredicates(thread, instruction, low.and(high));
    else setPredicates(thread, instruction, low, high);
  },
};
