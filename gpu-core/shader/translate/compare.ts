// Comparisons, predicates and flags.
import { PT, type Instruction } from '../decode/instruction';
import { COMBINATIONS, CONDITIONS } from '../decode/modifiers';
import { FALSE, TRUE, u32, type Value } from '../ir/value';
import { floatSource, flushIfAsked, type FloatType } from './float';
import { addWithCarry } from './integer';
import { FLAGS, type Handler, type Handlers, type Thread } from './thread';

const [LESS, EQUAL, GREATER, UNORDERED] = [1, 2, 4, 8];
const ORDERED = LESS | EQUAL | GREATER;
const FLOAT_ONE = 0x3f800000;
const ALL_ONES = 0xffffffff;

/** For each condition, a bit for each state of the flags that meets it. Zero is the state's lowest bit. */
// prettier-ignore
const TRUTH_TABLES: Partial<Record<(typeof CONDITIONS)[number], number>> = {
  F: 0x0000, LT: 0xbb44, EQ: 0x2222, LE: 0x3366, GT: 0x4411, NE: 0x5555, GE: 0xcc33, NUM: 0x7777,
  NAN: 0x8888, LTU: 0x33cc, EQU: 0xaaaa, LEU: 0xbbee, GTU: 0xcc99, NEU: 0xdddd, GEU: 0x44bb,
  OFF: 0x00ff, LO: 0x0f0f, SFF: 0x3333, LS: 0xafaf, HI: 0x5050, SFT: 0xcccc, HS: 0xf0f0, OFT: 0xff00,
  RLE: 0xeeee, RGT: 0x1111,
};

const PREDICATES = Array.from({ length: PT }, (_, index) => `P${index}`);

function packBits(thread: Thread, variables: readonly string[]): Value {
  return variables.reduce((bits, name, index) => bits.or(thread.get(name, 'bool').select(1 << index, 0)), u32(0));
}

export function testFlags(thread: Thread, instruction: Instruction): Value {
  const condition = instruction.choice('condition', CONDITIONS);
  if (condition === 'T') return TRUE;
  const table = TRUTH_TABLES[condition];
  if (table === undefined) throw instruction.error('unsupported', `the condition ${condition} is not implemented`);
  return u32(table).extract(packBits(thread, FLAGS), 1).differs(0);
}

export function compareFloats(outcomes: number, a: Value, b: Value): Value {
  if (outcomes & UNORDERED) return compareFloats(~outcomes & ORDERED, a, b).not();
  switch (outcomes) {
    case LESS:
      return a.less(b);
    case EQUAL:
      return a.equals(b);
    case GREATER:
      return b.less(a);
    case LESS | EQUAL:
      return a.yield('bool', 'FOrdLessThanEqual', b);
    case GREATER | EQUAL:
      return b.yield('bool', 'FOrdLessThanEqual', a);
    case LESS | GREATER:
      return a.differs(b);
    case ORDERED:
      return a.isNan().or(b.isNan()).not();
    default:
      return FALSE;
  }
}

export function matchOrder(outcomes: number, less: Value, equal: Value): Value {
  if (outcomes & GREATER) return matchOrder(~outcomes & ORDERED, less, equal).not();
  return (outcomes & LESS ? less : FALSE).or(outcomes & EQUAL ? equal : FALSE);
}

/** With .X these are the high words of a longer comparison, and the flags hold the subtraction of the low ones. */
function compareIntegers(thread: Thread, instruction: Instruction): Value {
  const [a, b, signed] = [thread.source('a'), thread.source('b'), instruction.flag('signed')];
  if (!instruction.flag('x')) return matchOrder(instruction.field('compare'), a.less(b, signed), a.equals(b));
  const { sum, carry, overflow } = addWithCarry(a, b.not(), thread.flag('carry'));
  const less = signed ? sum.less(0, true).xor(overflow) : carry.not();
  return matchOrder(instruction.field('compare'), less, sum.equals(0).and(thread.flag('zero')));
}

function logic(operation: (typeof COMBINATIONS)[number], a: Value, b: Value): Value {
  return operation === 'AND' ? a.and(b) : operation === 'OR' ? a.or(b) : a.xor(b);
}

export function combine(thread: Thread, instruction: Instruction, outcome: Value): Value {
  return logic(instruction.choice('combine', COMBINATIONS), outcome, thread.predicate('s'));
}

export function setPredicates(
  thread: Thread,
  instruction: Instruction,
  first: Value,
  second: Value = first.not(),
): void {
  const [p, q] = [combine(thread, instruction, first), combine(thread, instruction, second)];
  thread.setPredicate('p', p);
  thread.setPredicate('q', q);
}

type Test = (thread: Thread, instruction: Instruction) => Value;

function toRegister(test: Test): Handler {
  return (thread, instruction) => {
    const outcome = combine(thread, instruction, test(thread, instruction));
    thread.finish(outcome.select(instruction.flag('bf') ? FLOAT_ONE : ALL_ONES, 0));
  };
}

function toPredicates(test: Test): Handler {
  return (thread, instruction) => setPredicates(thread, instruction, test(thread, instruction));
}

function floatTest(type: FloatType): Test {
  return (thread, instruction) =>
    compareFloats(
      instruction.field('compare'),
      floatSource(thread, instruction, 'a', type),
      floatSource(thread, instruction, 'b', type),
    );
}

const predicateTest: Test = (thread, instruction) =>
  logic(instruction.choice('operation', COMBINATIONS), thread.predicate('u'), thread.predicate('v'));

export const COMPARE_HANDLERS: Handlers = {
  FSET: toRegister(floatTest('f32')),
  FSETP: toPredicates(floatTest('f32')),
  DSET: toRegister(floatTest('f64')),
  DSETP: toPredicates(floatTest('f64')),
  ISET: toRegister(compareIntegers),
  ISETP: toPredicates(compareIntegers),
  PSET: toRegister(predicateTest),

  CSET: toRegister(testFlags),
  CSETP: toPredicates(testFlags),

  /** Unlike the others, its second result negates only the first operand. */
  PSETP(thread, instruction) {
    const opposite = logic(
      instruction.choice('operation', COMBINATIONS),
      thread.predicate('u').not(),
      thread.predicate('v'),
    );
    setPredicates(thread, instruction, predicateTest(thread, instruction), opposite);
  },

  SEL(thread) {
    thread.setResult(thread.predicate('s').select(thread.source('a'), thread.source('b')));
  },

  FCMP(thread, instruction) {
    const c = flushIfAsked(thread, instruction, thread.source('c').as('f32'));
    const outcome = compareFloats(instruction.field('compare'), c, u32(0).as('f32'));
    thread.setResult(outcome.select(thread.source('a'), thread.source('b', 'float')));
  },

  ICMP(thread, instruction) {
    const c = thread.source('c');
    const outcome = matchOrder(instruction.field('compare'), c.less(0, instruction.flag('signed')), c.equals(0));
    thread.setResult(outcome.select(thread.source('a'), thread.source('b')));
  },

  P2R(thread, instruction) {
    const shift = 8 * instruction.field('partA');
    const bits = packBits(thread, instruction.flag('flags') ? FLAGS : PREDICATES).shiftLeft(shift);
    const mask = thread.source('b').and(0xff).shiftLeft(shift);
    thread.setResult(thread.source('a').and(mask.not()).or(bits.and(mask)));
  },

  R2P(thread, instruction) {
    const [bits, mask] = [thread.source('a').shiftRight(8 * instruction.field('partA')), thread.source('b')];
    (instruction.flag('flags') ? FLAGS : PREDICATES).forEach((name, index) => {
      const isSet = (word: Value): Value => word.and(1 << index).differs(0);
      thread.set(name, isSet(mask).select(isSet(bits), thread.get(name, 'bool')));
    });
  },
};
