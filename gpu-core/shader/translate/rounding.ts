// Rounding and denormals. Hosts offer one rounding mode for a whole shader, where Maxwell picks one per instruction.
import type { Rounding } from '../decode/modifiers';
import { constant, f32, type Operation, type Value } from '../ir/value';

const SIGN = 0x80000000;
const EXPONENT = 0x7f800000;
const LARGEST_HALF = 65504;
const SMALLEST_NORMAL_HALF = 2 ** -14;
const HALF_PRECISION = 10;
/** The one NaN that half arithmetic gives. */
const HALF_NAN = 0x7fff;

const TO_INTEGRAL: Readonly<Record<Rounding, Operation>> = { RN: 'RoundEven', RM: 'Floor', RP: 'Ceil', RZ: 'Trunc' };

export function roundToIntegral(value: Value, rounding: Rounding): Value {
  return value.apply(TO_INTEGRAL[rounding]);
}

export function flushDenormal(value: Value): Value {
  const bits = value.as('u32');
  return bits.and(EXPONENT).equals(0).select(bits.and(SIGN), bits).as('f32');
}

/** A NaN becomes zero. */
export function saturate(value: Value): Value {
  return value.greater(0).select(value.min(1), 0);
}

/** Corrects a result that was rounded to nearest, given the sign of what the exact result exceeds it by. */
export function redirect(nearest: Value, excess: Value, rounding: Rounding): Value {
  if (rounding === 'RN') return nearest;
  const bits = nearest.as(nearest.type === 'f32' ? 'u32' : 'u64');
  const negative = bits.less(0, true);
  const [above, below] = [excess.greater(0), excess.less(0)];
  const wrong = { RM: below, RP: above, RZ: negative.select(above, below) }[rounding];
  const outwards = negative.select(below, above);
  return wrong.select(outwards.select(bits.add(1), bits.sub(1)), bits).as(nearest.type);
}

/** What rounding took from `a + b`, exactly (Knuth's two-sum). */
function sumError(a: Value, b: Value, sum: Value): Value {
  const partOfB = sum.sub(a);
  return a.sub(sum.sub(partOfB)).add(b.sub(partOfB));
}

export function roundedSum(a: Value, b: Value, rounding: Rounding): Value {
  const sum = a.add(b);
  if (rounding === 'RN') return sum;
  const finite = (value: Value): Value => value.abs().less(Infinity);
  const overflowed = finite(a).and(finite(b)).and(finite(sum).not());
  return redirect(sum, overflowed.select(sum.negate(), sumError(a, b, sum)), rounding);
}

/** The sum of two doubles, rounded once to a float. */
export function narrowedSum(a: Value, b: Value, rounding: Rounding): Value {
  const sum = a.add(b);
  const nearest = sum.yield('f32', 'FConvert');
  return redirect(nearest, sum.sub(nearest.yield('f64', 'FConvert')).add(sumError(a, b, sum)), rounding);
}

export function narrow(value: Value, rounding: Rounding): Value {
  return narrowedSum(value, constant('f64', -0), rounding);
}

/** The half that a float rounds to, still as a float. */
export function roundToHalf(value: Value, rounding: Rounding): Value {
  const binade = value
    .as('u32')
    .and(EXPONENT)
    .as('f32')
    .max(SMALLEST_NORMAL_HALF)
    .min(2 ** 16);
  const unit = binade.mul(2 ** -HALF_PRECISION);
  const rounded = roundToIntegral(value.apply('FDiv', unit), rounding).mul(unit);
  const limit = (away: boolean): Value =>
    away ? f32(Infinity) : value.abs().equals(Infinity).select(f32(Infinity), LARGEST_HALF);
  const highest = limit(rounding === 'RN' || rounding === 'RP');
  const lowest = limit(rounding === 'RN' || rounding === 'RM').negate();
  return rounded.greater(LARGEST_HALF).select(highest, rounded.less(-LARGEST_HALF).select(lowest, rounded));
}

export function packHalf(value: Value, rounding: Rounding = 'RN'): Value {
  return value.isNan().select(HALF_NAN, roundToHalf(value, rounding).yield('u32', 'PackHalf'));
}

export function packHalves(low: Value, high: Value): Value {
  return packHalf(low).or(packHalf(high).shiftLeft(16));
}

export function unpackHalf(word: Value, index: number): Value {
  return word.shiftRight(16 * index).yield('f32', 'UnpackHalf');
}

export function flushHalfDenormal(value: Value): Value {
  return value.abs().less(SMALLEST_NORMAL_HALF).select(value.as('u32').and(SIGN).as('f32'), value);
}
