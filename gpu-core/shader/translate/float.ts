// Single- and double-precision arithmetic.
import type { Instruction } from '../decode/instruction';
import { FUNCTIONS, ROUNDINGS } from '../decode/modifiers';
import { constant, f32, joinWords, splitWords, system, u32, type Value } from '../ir/value';
import { flushDenormal, narrow, narrowedSum, roundedSum, saturate } from './rounding';
import type { Handler, Handlers, Thread } from './thread';

export type FloatType = 'f32' | 'f64';

const SCALE_FACTORS = [1, 1 / 2, 1 / 4, 1 / 8, 8, 4, 2];
const MODIFIERS = { a: ['absA', 'negA'], b: ['absB', 'negB'], c: [undefined, 'negC'] } as const;

/**
 * Compilers mark all of a graphics program's arithmetic .FTZ. No pixel shows the difference, and flushing would
 * triple the work, so there denormals are left to the host.
 */
function flushed(thread: Thread, value: Value): Value {
  return thread.stage === 'compute' && value.type === 'f32' ? flushDenormal(value) : value;
}

export function flushIfAsked(thread: Thread, instruction: Instruction, value: Value): Value {
  return instruction.flag('ftz') || instruction.flag('fmz') ? flushed(thread, value) : value;
}

export function withModifiers(instruction: Instruction, name: 'a' | 'b' | 'c', value: Value): Value {
  const [abs, negate] = MODIFIERS[name];
  const magnitude = abs && instruction.flag(abs) ? value.abs() : value;
  return instruction.flag(negate) ? magnitude.negate() : magnitude;
}

export function floatSource(thread: Thread, instruction: Instruction, name: 'a' | 'b' | 'c', type: FloatType): Value {
  const bits = type === 'f32' ? thread.source(name, 'float') : thread.wideSource(name, 'float');
  return withModifiers(instruction, name, flushIfAsked(thread, instruction, bits.as(type)));
}

function finish(thread: Thread, instruction: Instruction, value: Value): void {
  thread.finish(flushIfAsked(thread, instruction, instruction.flag('sat') ? saturate(value) : value));
}

/** With .FMZ, zero times anything is zero, even times a NaN or an infinity. */
export function multiplyAdd(instruction: Instruction, a: Value, b: Value, c?: Value): Value {
  const rounding = instruction.choice('rounding', ROUNDINGS);
  let value = c ? a.apply('Fma', b, c) : a.mul(b);
  // Drivers fold a product with a constant zero, though a NaN or an infinity should make it a NaN.
  if (a.abs().known === 0 || b.abs().known === 0) value = a.add(b).abs().less(Infinity).select(value, NaN);
  if (rounding !== 'RN') {
    if (a.type === 'f64')
      throw instruction.error('unsupported', 'directed rounding of this product is not implemented');
    // A double holds the product of two floats exactly.
    const product = a.yield('f64', 'FConvert').mul(b.yield('f64', 'FConvert'));
    value = c ? narrowedSum(product, c.yield('f64', 'FConvert'), rounding) : narrow(product, rounding);
  }
  return instruction.flag('fmz')
    ? a
        .equals(0)
        .or(b.equals(0))
        .select(c ?? 0, value)
    : value;
}

function arithmetic(
  type: FloatType,
  compute: (instruction: Instruction, a: Value, b: Value, thread: Thread) => Value,
): Handler {
  return (thread, instruction) => {
    const [a, b] = [floatSource(thread, instruction, 'a', type), floatSource(thread, instruction, 'b', type)];
    finish(thread, instruction, compute(instruction, a, b, thread));
  };
}

const add = (type: FloatType): Handler =>
  arithmetic(type, (instruction, a, b) => roundedSum(a, b, instruction.choice('rounding', ROUNDINGS)));

const multiply = (type: FloatType): Handler =>
  arithmetic(type, (instruction, a, b) => {
    const scale = instruction.choice('scale', SCALE_FACTORS);
    return multiplyAdd(instruction, scale === 1 ? a : a.mul(scale), b);
  });

const fuse = (type: FloatType): Handler =>
  arithmetic(type, (instruction, a, b, thread) =>
    multiplyAdd(instruction, a, b, floatSource(thread, instruction, 'c', type)),
  );

const minOrMax = (type: FloatType): Handler =>
  arithmetic(type, (_, a, b, thread) => thread.predicate('s').select(a.min(b), a.max(b)));

/** The console reduces angles to turns, so that a quarter turn's cosine is exactly zero. */
function turnsOf(angle: Value): Value {
  const turns = angle.mul(1 / (2 * Math.PI));
  return turns.sub(turns.apply('RoundEven'));
}

const sineOfTurns = (turns: Value): Value => turns.mul(2 * Math.PI).apply('Sin');
const reciprocal = (value: Value): Value => constant(value.type, 1).apply('FDiv', value);

/** The 64H functions take and give the high word of a double. */
function onHighWord(value: Value, compute: (double: Value) => Value): Value {
  return splitWords(compute(joinWords(u32(0), value.as('u32')).as('f64')))[1].as('f32');
}

const SPECIAL_FUNCTIONS: Readonly<Record<(typeof FUNCTIONS)[number], (value: Value) => Value>> = {
  COS: (value) => sineOfTurns(f32(1 / 4).sub(turnsOf(value).abs())),
  SIN: (value) => sineOfTurns(turnsOf(value)),
  EX2: (value) => value.apply('Exp2'),
  LG2: (value) => value.apply('Log2'),
  RCP: reciprocal,
  RSQ: (value) => reciprocal(value.apply('Sqrt')),
  SQRT: (value) => value.apply('Sqrt'),
  RCP64H: (value) => onHighWord(value, reciprocal),
  RSQ64H: (value) => onHighWord(value, (double) => reciprocal(double.apply('Sqrt'))),
};

export const FLOAT_HANDLERS: Handlers = {
  FADD: add('f32'),
  DADD: add('f64'),
  FMUL: multiply('f32'),
  DMUL: multiply('f64'),
  FFMA: fuse('f32'),
  DFMA: fuse('f64'),
  FMNMX: minOrMax('f32'),
  DMNMX: minOrMax('f64'),

  /** Each thread of a quad has two bits of the mode, the first thread the highest: a + b, b - a, a - b, or b. */
  FSWZADD: arithmetic('f32', (instruction, a, b) => {
    const mode = u32(instruction.field('mode')).extract(system('lane').and(3).xor(3).shiftLeft(1), 2);
    const first = mode.equals(1).select(a.negate(), a);
    const second = mode.equals(2).select(b.negate(), b);
    return mode.equals(3).select(b, roundedSum(first, second, instruction.choice('rounding', ROUNDINGS)));
  }),

  MUFU(thread, instruction) {
    const compute = SPECIAL_FUNCTIONS[instruction.choice('operation', FUNCTIONS)];
    finish(thread, instruction, compute(flushed(thread, floatSource(thread, instruction, 'a', 'f32'))));
  },

  /** Its result is in a fixed-point form that only MUFU reads, so the reduction is done there. */
  RRO(thread, instruction) {
    thread.setResult(floatSource(thread, instruction, 'b', 'f32'));
  },
};
