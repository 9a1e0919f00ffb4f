// Conversions between the sizes of floats and integers.
import type { Instruction } from '../decode/instruction';
import { FLOAT_SIZES, ROUNDINGS, type Rounding } from '../decode/modifiers';
import { constant, splitWords, u32, withBits, type Value } from '../ir/value';
import { floatSource, flushIfAsked, withModifiers, type FloatType } from './float';
import { narrow, narrowedSum, packHalf, roundedSum, roundToIntegral, saturate, unpackHalf } from './rounding';
import type { Handlers, Thread } from './thread';

const integerWidth = (instruction: Instruction, field: 'size' | 'sizeB'): number => 8 << instruction.field(field);

/** A half comes as a float. */
function readFloat(thread: Thread, instruction: Instruction): Value {
  const size = instruction.choice('sizeB', FLOAT_SIZES);
  if (size === 'F64') return floatSource(thread, instruction, 'b', 'f64');
  const word = thread.source('b', 'float');
  if (size === 'F16') return withModifiers(instruction, 'b', unpackHalf(word, instruction.field('partB')));
  // .FTZ means nothing to a conversion to double.
  if (instruction.name === 'F2F' && instruction.choice('size', FLOAT_SIZES) === 'F64')
    return withModifiers(instruction, 'b', word.as('f32'));
  return floatSource(thread, instruction, 'b', 'f32');
}

function finishFloat(thread: Thread, instruction: Instruction, value: Value, rounding: Rounding): void {
  if (instruction.choice('size', FLOAT_SIZES) !== 'F16') return thread.finish(flushIfAsked(thread, instruction, value));
  instruction.refuse('cc');
  thread.setResult(packHalf(value, rounding));
}

function readInteger(thread: Thread, instruction: Instruction): Value {
  const width = integerWidth(instruction, 'sizeB');
  if (width === 64) return thread.wideSource('b', 'integer');
  const position = Math.min(8 * instruction.field('partB'), 32 - width);
  return thread.source('b').extract(position, width, instruction.flag('signedB'));
}

function integerToFloat(value: Value, signed: boolean, type: FloatType, rounding: Rounding): Value {
  const convert = (part: Value, as: FloatType, isSigned: boolean): Value =>
    part.yield(as, isSigned ? 'ConvertSToF' : 'ConvertUToF');
  if (rounding === 'RN' || (value.width === 32 && type === 'f64')) return convert(value, type, signed);
  // Each half of the integer converts exactly, which leaves one addition to round.
  if (value.width === 32) {
    return roundedSum(
      convert(value.and(0xffff0000), 'f32', signed),
      convert(value.and(0xffff), 'f32', false),
      rounding,
    );
  }
  const [low, high] = splitWords(value);
  const sum = type === 'f64' ? roundedSum : narrowedSum;
  return sum(convert(high, 'f64', signed).mul(2 ** 32), convert(low, 'f64', false), rounding);
}

function range(width: number, signed: boolean): [lowest: bigint, highest: bigint] {
  const count = 1n << BigInt(width);
  return signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

export const CONVERT_HANDLERS: Handlers = {
  F2F(thread, instruction) {
    const rounding = instruction.choice('rounding', ROUNDINGS);
    const toDouble = instruction.choice('size', FLOAT_SIZES) === 'F64';
    let value = readFloat(thread, instruction);
    if (instruction.flag('integral')) value = roundToIntegral(value, rounding);
    if (toDouble && value.type === 'f32') value = value.yield('f64', 'FConvert');
    else if (!toDouble && value.type === 'f64') value = narrow(value, rounding);
    else if (!toDouble && instruction.flag('sat')) value = saturate(value);
    finishFloat(thread, instruction, value, rounding);
  },

  F2I(thread, instruction) {
    const [width, signed] = [integerWidth(instruction, 'size'), instruction.flag('signed')];
    const type = width === 64 ? 'u64' : 'u32';
    const value = roundToIntegral(readFloat(thread, instruction), instruction.choice('rounding', ROUNDINGS));
    const [lowest, highest] = range(width, signed);
    const converted = value.yield(type, signed ? 'ConvertFToS' : 'ConvertFToU');
    const belowTop = value.less(Number(highest + 1n)).select(converted, withBits(type, highest));
    const clamped = value.less(Number(lowest)).select(withBits(type, lowest), belowTop);
    const nanIsMarked = width === 64 || (width === 32 && value.type === 'f64');
    thread.finish(value.isNan().select(constant(type, nanIsMarked ? 2 ** (width - 1) : 0), clamped));
  },

  I2F(thread, instruction) {
    const rounding = instruction.choice('rounding', ROUNDINGS);
    const type = instruction.choice('size', FLOAT_SIZES) === 'F64' ? 'f64' : 'f32';
    const source = readInteger(thread, instruction);
    if (instruction.flag('signedB')) {
      // The modifiers work at the source's width, so its lowest value stays as it is.
      const width = integerWidth(instruction, 'sizeB');
      const modified = withModifiers(instruction, 'b', source);
      const wrapped = width < 32 ? modified.extract(0, width, true) : modified;
      return finishFloat(thread, instruction, integerToFloat(wrapped, true, type, rounding), rounding);
    }
    const negated = instruction.flag('negB');
    const mirrored = ({ RN: 'RN', RZ: 'RZ', RM: 'RP', RP: 'RM' } as const)[rounding];
    const magnitude = integerToFloat(source, false, type, negated ? mirrored : rounding);
    finishFloat(thread, instruction, negated ? constant(type, 0).sub(magnitude) : magnitude, rounding);
  },

  I2I(thread, instruction) {
    const width = integerWidth(instruction, 'size');
    const source = readInteger(thread, instruction);
    if (width === 64 || source.width === 64) throw instruction.error('malformed', 'it has no 64-bit form');
    const signedSource = instruction.flag('signedB');
    const magnitude = instruction.flag('absB') && signedSource ? source.abs() : source;
    const value = instruction.flag('negB') ? magnitude.negate() : magnitude;
    if (!instruction.flag('sat')) return thread.finish(value.extract(0, width));
    const [lowest, highest] = range(width, instruction.flag('signed'));
    const top = withBits('u32', highest);
    if (!signedSource && !instruction.flag('negB')) return thread.finish(value.min(top));
    thread.finish(value.max(withBits('u32', lowest), true).min(top.min(u32(0x7fffffff)), true));
  },
};
