// Integer arithmetic.
import { PT, type Instruction } from '../decode/instruction';
import { ADDEND_MODES, HALVES, SUM_SHIFTS } from '../decode/modifiers';
import { FALSE, joinWords, splitWords, system, TRUE, u32, type Value } from '../ir/value';
import type { Handlers, Thread } from './thread';

const ALL_LANES = 0xf;
const LARGEST_SIGNED = 0x7fffffff;

export function addWithCarry(a: Value, b: Value, carryIn: Value): { sum: Value; carry: Value; overflow: Value } {
  const sum = a.add(b).add(carryIn.select(1, 0));
  return {
    sum,
    carry: sum.less(a).or(carryIn.and(sum.equals(a))),
    overflow: sum.xor(a).and(sum.xor(b)).less(0, true),
  };
}

/**
 * The adder. It negates an operand by inverting it and carrying one in. Negating both means .PO, which carries one
 * in and inverts neither, and with .X the carry comes from the flag instead.
 */
export function finishSum(
  thread: Thread,
  instruction: Instruction,
  a: Value,
  negateA: boolean,
  b: Value,
  negateB: boolean,
): void {
  const extended = instruction.flag('x');
  const carryIn = extended ? thread.flag('carry') : negateA || negateB ? TRUE : FALSE;
  const first = negateA && !negateB ? a.not() : a;
  const { sum, carry, overflow } = addWithCarry(first, negateB && !negateA ? b.not() : b, carryIn);
  const limit = first.shiftRight(31, true).xor(LARGEST_SIGNED);
  const value = instruction.flag('sat') ? overflow.select(limit, sum) : sum;
  thread.finish(value, { carry, overflow, zero: value.equals(0).and(extended ? thread.flag('zero') : TRUE) });
}

function product(thread: Thread, instruction: Instruction): Value {
  const [a, b] = [thread.source('a'), thread.source('b')];
  if (!instruction.flag('hi')) return a.mul(b);
  const widen = (value: Value, signed: boolean): Value => value.yield('u64', signed ? 'SConvert' : 'UConvert');
  return splitWords(widen(a, instruction.flag('signedA')).mul(widen(b, instruction.flag('signedB'))))[1];
}

function refuseWindowTest(instruction: Instruction): void {
  if (instruction.field('p') !== PT) throw instruction.error('unsupported', 'its predicate result is not implemented');
}

function addend(instruction: Instruction, a: Value, b: Value, c: Value, wholeB: Value): Value {
  switch (instruction.choice('mode', ADDEND_MODES)) {
    case 'C':
      return c;
    case 'CLO':
      return c.extract(0, 16);
    case 'CHI':
      return c.shiftRight(16);
    case 'CBCC':
      return c.add(wholeB.shiftLeft(16));
    case 'CSFU': {
      const borrow = (factor: Value): Value => factor.less(0, true).select(0x10000, 0);
      return a
        .equals(0)
        .or(b.equals(0))
        .select(c, c.sub(borrow(a)).sub(borrow(b)));
    }
  }
}

export const INTEGER_HANDLERS: Handlers = {
  /** `lanes` says which threads of each quad take part. */
  MOV(thread, instruction) {
    const lanes = instruction.field('lanes');
    const included = lanes === ALL_LANES ? TRUE : u32(lanes).extract(system('lane').and(3), 1).differs(0);
    thread.setResult(included.select(thread.source('b'), thread.read(instruction.register('d'))));
  },

  IADD(thread, instruction) {
    finishSum(
      thread,
      instruction,
      thread.source('a'),
      instruction.flag('negA'),
      thread.source('b'),
      instruction.flag('negB'),
    );
  },

  ISCADD(thread, instruction) {
    const scaled = thread.source('a').shiftLeft(instruction.field('shift'));
    finishSum(thread, instruction, scaled, instruction.flag('negA'), thread.source('b'), instruction.flag('negB'));
  },

  LEA(thread, instruction) {
    refuseWindowTest(instruction);
    const a = instruction.flag('negA') ? thread.source('a').negate() : thread.source('a');
    finishSum(thread, instruction, a.shiftLeft(instruction.field('shift')), false, thread.source('b'), false);
  },

  'LEA.HI'(thread, instruction) {
    refuseWindowTest(instruction);
    const offset = joinWords(thread.source('a'), thread.source('c'));
    const [, high] = splitWords(
      (instruction.flag('negA') ? offset.negate() : offset).shiftLeft(instruction.field('shift')),
    );
    finishSum(thread, instruction, high, false, thread.source('b'), false);
  },

  /** Two additions can carry twice: the overflow flag holds the first carry. */
  IADD3(thread, instruction) {
    const term = (name: 'a' | 'b' | 'c', suffix: 'A' | 'B' | 'C'): Value => {
      const part = instruction.choice(`part${suffix}`, HALVES);
      const value = part === 'W' ? thread.source(name) : thread.source(name).extract(part === 'H0' ? 0 : 16, 16);
      return instruction.flag(`neg${suffix}`) ? value.negate() : value;
    };
    const extended = instruction.flag('x');
    const first = addWithCarry(term('a', 'A'), term('b', 'B'), extended ? thread.flag('overflow') : FALSE);
    const shifted = {
      NS: first.sum,
      LS: first.sum.shiftLeft(16),
      RS: first.sum.shiftRight(16).or(first.carry.select(0x10000, 0)),
    }[instruction.choice('mode', SUM_SHIFTS)];
    const { sum, carry } = addWithCarry(shifted, term('c', 'C'), extended ? thread.flag('carry') : FALSE);
    thread.finish(sum, { carry, overflow: first.carry });
  },

  IMUL(thread, instruction) {
    thread.finish(product(thread, instruction));
  },

  IMAD(thread, instruction) {
    finishSum(
      thread,
      instruction,
      product(thread, instruction),
      instruction.flag('negA'),
      thread.source('c'),
      instruction.flag('negC'),
    );
  },

  XMAD(thread, instruction) {
    const wholeB = thread.source('b');
    const a = thread.source('a').extract(16 * instruction.field('partA'), 16, instruction.flag('signedA'));
    const b = wholeB.extract(16 * instruction.field('partB'), 16, instruction.flag('signedB'));
    const c = addend(instruction, a, b, thread.source('c'), wholeB);
    finishSum(thread, instruction, a.mul(b).shiftLeft(instruction.flag('psl') ? 16 : 0), false, c, false);
    if (instruction.flag('mrg')) thread.setResult(thread.read(instruction.register('d')).insert(wholeB, 16, 16));
  },

  IMNMX(thread, instruction) {
    instruction.refuse('x');
    const [a, b, signed] = [thread.source('a'), thread.source('b'), instruction.flag('signed')];
    thread.finish(thread.predicate('s').select(a.min(b, signed), a.max(b, signed)));
  },
};
