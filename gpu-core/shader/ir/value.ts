// Values: expressions with no effects. They belong to no place in a program, and are computed where a statement
// first needs them, so what nothing needs costs nothing.

export type Type = 'bool' | 'u32' | 'f32' | 'u64' | 'f64';

// Operations have the names and the meanings of SPIR-V's, or of its GLSL.std.450 set's.
// prettier-ignore
export type Operation =
  | 'Bitcast' | 'UConvert' | 'SConvert' | 'FConvert' | 'ConvertFToU' | 'ConvertFToS' | 'ConvertUToF' | 'ConvertSToF'
  | 'IAdd' | 'ISub' | 'IMul' | 'SNegate' | 'SAbs' | 'UMin' | 'UMax' | 'SMin' | 'SMax'
  | 'BitwiseAnd' | 'BitwiseOr' | 'BitwiseXor' | 'Not' | 'BitReverse' | 'BitCount' | 'FindUMsb' | 'FindSMsb'
  | 'ShiftLeftLogical' | 'ShiftRightLogical' | 'ShiftRightArithmetic'
  | 'FAdd' | 'FSub' | 'FMul' | 'FDiv' | 'FNegate' | 'FAbs' | 'Fma' | 'NMin' | 'NMax'
  | 'RoundEven' | 'Floor' | 'Ceil' | 'Trunc' | 'Sin' | 'Exp2' | 'Log2' | 'Sqrt'
  | 'IEqual' | 'INotEqual' | 'ULessThan' | 'SLessThan' | 'IsNan'
  | 'FOrdEqual' | 'FOrdNotEqual' | 'FOrdLessThan' | 'FOrdLessThanEqual'
  | 'LogicalAnd' | 'LogicalOr' | 'LogicalNotEqual' | 'LogicalNot' | 'Select'
  // These two convert between a float and the half in a word's low bits. How the first rounds is the host's affair.
  | 'PackHalf' | 'UnpackHalf';

// prettier-ignore
export type SystemValue =
  | 'lane' | 'invocation' | 'inputVertices' | 'helper' | 'yDirection' | 'inverseW' | 'sample' | 'coverage'
  | `${'thread' | 'workgroup'}${'X' | 'Y' | 'Z'}`;

/** What a computed offset looks like: the start of an array plus an index, scaled by the stride if that is plain. */
export interface Table {
  readonly start: number;
  readonly stride?: number;
}

export type Source =
  | { readonly kind: 'constant'; readonly bits: bigint }
  | { readonly kind: 'operation'; readonly name: Operation }
  /** What a register, predicate or flag held when the block began. */
  | { readonly kind: 'variable'; readonly name: string }
  /** The word at the byte offset that is its argument. */
  | { readonly kind: 'constantBuffer'; readonly bank: number; readonly table?: Table }
  | { readonly kind: 'system'; readonly name: SystemValue }
  /** Given by a statement. */
  | { readonly kind: 'result' };

/** A number stands for a constant of the other operand's type. */
export type Operand = Value | number;

const WIDTHS: Readonly<Record<Type, number>> = { bool: 1, u32: 32, f32: 32, u64: 64, f64: 64 };

/** Folding matters beyond tidiness: addresses and texel offsets that turn out constant compile to simpler things. */
const FOLDS: Partial<Record<Operation, (a: bigint, b: bigint, width: number) => bigint | boolean>> = {
  Bitcast: (a) => a,
  UConvert: (a) => a,
  IAdd: (a, b) => a + b,
  ISub: (a, b) => a - b,
  IMul: (a, b) => a * b,
  SNegate: (a) => -a,
  FNegate: (a, _, width) => a ^ (1n << BigInt(width - 1)),
  FAbs: (a, _, width) => BigInt.asUintN(width - 1, a),
  BitwiseAnd: (a, b) => a & b,
  BitwiseOr: (a, b) => a | b,
  BitwiseXor: (a, b) => a ^ b,
  Not: (a) => ~a,
  ShiftLeftLogical: (a, b, width) => a << (b % BigInt(width)),
  ShiftRightLogical: (a, b, width) => a >> (b % BigInt(width)),
  ShiftRightArithmetic: (a, b, width) => BigInt.asIntN(width, a) >> (b % BigInt(width)),
  IEqual: (a, b) => a === b,
  INotEqual: (a, b) => a !== b,
  ULessThan: (a, b) => a < b,
  LogicalNot: (a) => !a,
};

const scratch = new DataView(new ArrayBuffer(8));

export class Value {
  constructor(
    readonly type: Type,
    readonly source: Source,
    readonly args: readonly Value[] = [],
  ) {}

  get isFloat(): boolean {
    return this.type === 'f32' || this.type === 'f64';
  }

  get width(): number {
    return WIDTHS[this.type];
  }

  /** Its bits, if it is a constant of at most 32. */
  get known(): number | undefined {
    return this.source.kind === 'constant' && this.width <= 32 ? Number(this.source.bits) : undefined;
  }

  get operation(): Operation | undefined {
    return this.source.kind === 'operation' ? this.source.name : undefined;
  }

  /** An operation on this and further operands, with a result of the same type. */
  apply(name: Operation, ...others: Operand[]): Value {
    return this.yield(this.type, name, ...others);
  }

  yield(type: Type, name: Operation, ...others: Operand[]): Value {
    const args = [this, ...others.map((other) => this.lift(other))];
    const [a, b = 0n] = args.map(({ source }) => (source.kind === 'constant' ? source.bits : null));
    const fold = FOLDS[name];
    if (fold && typeof a === 'bigint' && b !== null) return withBits(type, BigInt(fold(a, b, this.width)));
    return new Value(type, { kind: 'operation', name }, args);
  }

  /** The same bits as another type. */
  as(type: Type): Value {
    if (type === this.type) return this;
    const [inner] = this.args;
    return inner && this.operation === 'Bitcast' ? inner.as(type) : this.yield(type, 'Bitcast');
  }

  add(other: Operand): Value {
    if (this.isFloat) return this.apply('FAdd', other);
    return this.known === 0 ? this.lift(other) : this.unlessZero('IAdd', other);
  }

  sub(other: Operand): Value {
    return this.isFloat ? this.apply('FSub', other) : this.unlessZero('ISub', other);
  }

  mul(other: Operand): Value {
    return this.apply(this.isFloat ? 'FMul' : 'IMul', other);
  }

  negate(): Value {
    return this.apply(this.isFloat ? 'FNegate' : 'SNegate');
  }

  abs(): Value {
    return this.apply(this.isFloat ? 'FAbs' : 'SAbs');
  }

  min(other: Operand, signed = false): Value {
    return this.apply(this.isFloat ? 'NMin' : signed ? 'SMin' : 'UMin', other);
  }

  max(other: Operand, signed = false): Value {
    return this.apply(this.isFloat ? 'NMax' : signed ? 'SMax' : 'UMax', other);
  }

  and(other: Operand): Value {
    const second = this.lift(other);
    if (this.known === 0 || second.known === 0) return constant(this.type, 0);
    if (this.type !== 'bool') return this.apply('BitwiseAnd', second);
    return this.known ? second : second.known ? this : this.apply('LogicalAnd', second);
  }

  or(other: Operand): Value {
    if (this.known === 0) return this.lift(other);
    return this.unlessZero(this.type === 'bool' ? 'LogicalOr' : 'BitwiseOr', other);
  }

  xor(other: Operand): Value {
    return this.unlessZero(this.type === 'bool' ? 'LogicalNotEqual' : 'BitwiseXor', other);
  }

  not(): Value {
    return this.apply(this.type === 'bool' ? 'LogicalNot' : 'Not');
  }

  /** Shifts by the type's width or more have no defined result. */
  shiftLeft(count: Operand): Value {
    return this.unlessZero('ShiftLeftLogical', typeof count === 'number' ? u32(count) : count);
  }

  shiftRight(count: Operand, signed = false): Value {
    const name = signed ? 'ShiftRightArithmetic' : 'ShiftRightLogical';
    return this.unlessZero(name, typeof count === 'number' ? u32(count) : count);
  }

  /** A field of a word, which must lie within it. */
  extract(position: Operand, width: number, signed = false): Value {
    if (width === 32) return this;
    const low = this.shiftRight(position);
    return signed ? low.shiftLeft(32 - width).shiftRight(32 - width, true) : low.and(2 ** width - 1);
  }

  insert(field: Value, position: Operand, width: number): Value {
    const mask = u32(2 ** width - 1).shiftLeft(position);
    return this.and(mask.not()).or(field.shiftLeft(position).and(mask));
  }

  /** All comparisons are false of a NaN. */
  equals(other: Operand): Value {
    return this.yield('bool', this.isFloat ? 'FOrdEqual' : 'IEqual', other);
  }

  differs(other: Operand): Value {
    return this.yield('bool', this.isFloat ? 'FOrdNotEqual' : 'INotEqual', other);
  }

  less(other: Operand, signed = false): Value {
    return this.yield('bool', this.isFloat ? 'FOrdLessThan' : signed ? 'SLessThan' : 'ULessThan', other);
  }

  greater(other: Operand, signed = false): Value {
    return this.lift(other).less(this, signed);
  }

  isNan(): Value {
    return this.yield('bool', 'IsNan');
  }

  /** Two numbers give a u32. */
  select(whenTrue: Operand, whenFalse: Operand): Value {
    const model = typeof whenTrue !== 'number' ? whenTrue : typeof whenFalse !== 'number' ? whenFalse : u32(0);
    const [first, second] = [model.lift(whenTrue), model.lift(whenFalse)];
    if (this.known !== undefined) return this.known ? first : second;
    return new Value(model.type, { kind: 'operation', name: 'Select' }, [this, first, second]);
  }

  private lift(operand: Operand): Value {
    return typeof operand === 'number' ? constant(this.type, operand) : operand;
  }

  private unlessZero(name: Operation, other: Operand): Value {
    const second = this.lift(other);
    return second.known === 0 ? this : this.apply(name, second);
  }
}

export function withBits(type: Type, bits: bigint): Value {
  return new Value(type, { kind: 'constant', bits: BigInt.asUintN(WIDTHS[type], bits) });
}

export function constant(type: Type, value: number): Value {
  if (type === 'f32') {
    scratch.setFloat32(0, value);
    return withBits(type, BigInt(scratch.getUint32(0)));
  }
  if (type === 'f64') scratch.setFloat64(0, value);
  return withBits(type, type === 'f64' ? scratch.getBigUint64(0) : BigInt(value));
}

export const u32 = (value: number): Value => constant('u32', value);
export const f32 = (value: number): Value => constant('f32', value);
export const TRUE = constant('bool', 1);
export const FALSE = constant('bool', 0);

export function result(type: Type): Value {
  return new Value(type, { kind: 'result' });
}

export function system(name: SystemValue, type: Type = 'u32'): Value {
  return new Value(type, { kind: 'system', name });
}

export function constantWord(bank: number, offset: Operand, table?: Table): Value {
  return new Value('u32', { kind: 'constantBuffer', bank, table }, [typeof offset === 'number' ? u32(offset) : offset]);
}

export function joinWords(low: Value, high: Value): Value {
  return high.yield('u64', 'UConvert').shiftLeft(32).or(low.yield('u64', 'UConvert'));
}

export function splitWords(value: Value): [low: Value, high: Value] {
  const bits = value.as('u64');
  return [bits.yield('u32', 'UConvert'), bits.shiftRight(32).yield('u32', 'UConvert')];
}
