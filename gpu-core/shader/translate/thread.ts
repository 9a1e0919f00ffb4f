import type { FieldName } from '../decode/encoding';
import { PREDICATE_NEGATED, PT, RZ, type Instruction } from '../decode/instruction';
import type { Header } from '../header';
import type { Stage } from '../interface';
import type { Action, Statement } from '../ir/statement';
import {
  constant,
  constantWord,
  FALSE,
  joinWords,
  splitWords,
  TRUE,
  u32,
  Value,
  type Table,
  type Type,
} from '../ir/value';

export const FLAGS = ['zero', 'sign', 'carry', 'overflow'] as const;
export type Flag = (typeof FLAGS)[number];
export const BANK_COUNT = 18;

export type Handler = (thread: Thread, instruction: Instruction) => void;
/** By instruction name. */
export type Handlers = Readonly<Record<string, Handler>>;

type SourceName = 'a' | 'b' | 'c';

/** A thread's state within one block, as expressions. All that an instruction does here is done under its guard. */
export class Thread {
  readonly statements: Statement[] = [];
  readonly assignments = new Map<string, Value>();
  guard = TRUE;
  private readonly initial = new Map<string, Value>();

  constructor(
    readonly stage: Stage,
    readonly header: Header,
    private instruction: Instruction,
  ) {}

  begin(instruction: Instruction): void {
    this.instruction = instruction;
    this.guard = this.predicateAt(instruction.guard);
  }

  expectStage(...stages: Stage[]): void {
    if (!stages.includes(this.stage))
      throw this.instruction.error('malformed', `a ${this.stage} program cannot use it`);
  }

  /** Adds a statement that has an effect. */
  perform(action: Action, condition: Value = TRUE): void {
    const guard = this.guard.and(condition);
    this.statements.push({ ...action, guard, origin: this.instruction });
  }

  /** Adds a statement that only has results. All threads run it, which keeps derivatives and shuffles whole. */
  evaluate(action: Action): void {
    this.statements.push({ ...action, guard: TRUE, origin: this.instruction });
  }

  get(name: string, type: Type): Value {
    let value = this.assignments.get(name) ?? this.initial.get(name);
    if (!value) this.initial.set(name, (value = new Value(type, { kind: 'variable', name })));
    return value;
  }

  set(name: string, value: Value): void {
    this.assignments.set(name, this.guard.select(value, this.get(name, value.type)));
  }

  /** A run of registers that starts at RZ, or reaches it, goes on as RZ. */
  read(register: number): Value {
    return register >= RZ ? u32(0) : this.get(`R${register}`, 'u32');
  }

  readMany(first: number, count: number): Value[] {
    return Array.from({ length: count }, (_, index) => this.read(first + index));
  }

  /** Writes consecutive registers, two for each 64-bit value. */
  write(first: number, ...values: Value[]): void {
    const words = values.flatMap((value) => (value.width === 64 ? splitWords(value) : value.as('u32')));
    words.forEach((word, index) => first + index < RZ && this.set(`R${first + index}`, word));
  }

  setResult(...values: Value[]): void {
    this.write(this.instruction.register('d'), ...values);
  }

  /** An operand as an integer, or as the bits of a float, with no modifiers applied. */
  source(name: SourceName, immediate: 'integer' | 'float' = 'integer'): Value {
    const operand = this.instruction.operand(name);
    if (operand.kind === 'register') return this.read(operand.index);
    if (operand.kind === 'immediate') return u32(this.instruction.immediate(immediate));
    if (operand.kind === 'short') return u32(operand.value);
    return this.constant(operand.bank, u32(operand.offset));
  }

  /** A 64-bit operand. An immediate is its high word, as is a constant that is not aligned to eight bytes. */
  wideSource(name: SourceName, immediate: 'integer' | 'float'): Value {
    const operand = this.instruction.operand(name);
    if (operand.kind === 'register') return joinWords(this.read(operand.index), this.read(operand.index + 1));
    const first = this.source(name, immediate);
    if (operand.kind !== 'constant' || operand.offset % 8) return joinWords(u32(0), first);
    return joinWords(first, this.constant(operand.bank, u32(operand.offset + 4)));
  }

  /** Banks that do not exist read as zero. */
  constant(bank: number, offset: Value, table?: Table): Value {
    return bank < BANK_COUNT ? constantWord(bank, offset, table) : u32(0);
  }

  predicateAt(code: number): Value {
    const index = code & ~PREDICATE_NEGATED;
    const value = index === PT ? TRUE : this.get(`P${index}`, 'bool');
    return code & PREDICATE_NEGATED ? value.not() : value;
  }

  predicate(field: FieldName): Value {
    return this.predicateAt(this.instruction.field(field));
  }

  /** Does nothing in a form that lacks the field. */
  setPredicate(field: FieldName, value: Value): void {
    const index = this.instruction.field(field);
    if (this.instruction.has(field) && index !== PT) this.set(`P${index}`, value);
  }

  flag(name: Flag): Value {
    return this.get(name, 'bool');
  }

  /** If the instruction has .CC, sets the flags given and clears the others. */
  setFlags(flags: Partial<Record<Flag, Value>>): void {
    if (this.instruction.flag('cc')) for (const name of FLAGS) this.set(name, flags[name] ?? FALSE);
  }

  /** Sets the result, and with .CC the flags that describe it. A NaN sets both zero and sign. */
  finish(value: Value, flags: Partial<Record<Flag, Value>> = {}): void {
    this.setResult(value);
    if (!this.instruction.flag('cc')) return;
    const nan = value.isFloat ? value.isNan() : FALSE;
    const zero = constant(value.type, 0);
    this.setFlags({ zero: value.equals(zero).or(nan), sign: value.less(zero, true).or(nan), ...flags });
  }
}
