import { ShaderError, type ShaderErrorKind } from '../error';
import type { ConstantAddress } from '../interface';
import type { Encoding, FieldName } from './encoding';
import { CONTROL, UNGUARDED } from './tables/control';
import { FLOAT } from './tables/float';
import { HALF } from './tables/half';
import { INTEGER } from './tables/integer';
import { MEMORY } from './tables/memory';
import { TEXTURES } from './tables/texture';

export const INSTRUCTION_SIZE = 8;
/** The register that reads as zero, and the predicate that reads as true. Writes to either are lost. */
export const RZ = 255;
export const PT = 7;
export const PREDICATE_NEGATED = 8;

/** Where opcodes overlap, the longer one is meant. */
export const ENCODINGS: readonly Encoding[] = [FLOAT, HALF, INTEGER, MEMORY, TEXTURES, CONTROL]
  .flat()
  .sort((first, second) => second.mask - first.mask);

export type Operand =
  | { readonly kind: 'register'; readonly index: number }
  | ({ readonly kind: 'constant' } & ConstantAddress)
  | { readonly kind: 'immediate' }
  /** An unsigned immediate in a field of its own. */
  | { readonly kind: 'short'; readonly value: number };

export function formatWord(word: bigint): string {
  return word.toString(16).padStart(2 * INSTRUCTION_SIZE, '0');
}

export class Instruction {
  private readonly low: number;
  private readonly high: number;

  private constructor(
    readonly offset: number,
    readonly word: bigint,
    readonly encoding: Encoding,
  ) {
    this.low = Number(BigInt.asUintN(32, word));
    this.high = Number(word >> 32n);
  }

  static decode(word: bigint, offset: number): Instruction | undefined {
    const top = Number(word >> 48n);
    const encoding = ENCODINGS.find(({ opcode, mask }) => (top & mask) === opcode);
    return encoding && new Instruction(offset, word, encoding);
  }

  get name(): string {
    return this.encoding.name;
  }

  bits(position: number, width: number): number {
    const shifted =
      position >= 32
        ? this.high >>> (position - 32)
        : position
          ? (this.low >>> position) | (this.high << (32 - position))
          : this.low;
    return (shifted << (32 - width)) >>> (32 - width);
  }

  has(name: FieldName): boolean {
    return name in this.encoding.fields;
  }

  /** A form that lacks a field behaves as if it held zero. */
  field(name: FieldName): number {
    const field = this.encoding.fields[name];
    if (field === undefined) return 0;
    return typeof field === 'number' ? this.bits(field, 1) : this.bits(field[0], field[1]);
  }

  flag(name: FieldName): boolean {
    return this.field(name) !== 0;
  }

  signedField(name: FieldName): number {
    const field = this.encoding.fields[name];
    const spare = typeof field === 'object' ? 32 - field[1] : 0;
    return (this.field(name) << spare) >> spare;
  }

  choice<Choice>(name: FieldName, choices: readonly (Choice | undefined)[]): Choice {
    const choice = choices[this.field(name)];
    if (choice === undefined) throw this.error('malformed', `${this.field(name)} is no valid ${name}`);
    return choice;
  }

  /** The predicate under which it runs. */
  get guard(): number {
    return UNGUARDED.has(this.name) ? PT : this.bits(16, 4);
  }

  /** Where a branch leads. */
  get target(): number {
    return this.has('offset') ? this.offset + INSTRUCTION_SIZE + this.signedField('offset') : this.field('location');
  }

  /** The register that an operand names, when it is one. */
  register(operand: 'a' | 'b' | 'c' | 'd'): number {
    const { form } = this.encoding;
    const positions = { d: 0, a: 8, b: form === 'regCbuf' ? 39 : 20, c: form === 'imm32' ? 0 : 39 };
    return this.bits(positions[operand], 8);
  }

  operand(operand: 'a' | 'b' | 'c'): Operand {
    const [short, chosen] = operand === 'b' ? (['shortB', 'isShortB'] as const) : (['shortC', 'isShortC'] as const);
    if (operand !== 'a' && this.has(short) && (!this.has(chosen) || this.flag(chosen)))
      return { kind: 'short', value: this.field(short) };
    const { form } = this.encoding;
    if ((operand === 'b' && form === 'cbuf') || (operand === 'c' && form === 'regCbuf')) {
      return { kind: 'constant', bank: this.bits(34, 5), offset: 4 * this.bits(20, 14) };
    }
    if (operand === 'b' && (form === 'imm' || form === 'imm32')) return { kind: 'immediate' };
    return { kind: 'register', index: this.register(operand) };
  }

  /** A short immediate is an integer's low 20 bits, or a float's high 20. */
  immediate(as: 'integer' | 'float'): number {
    if (this.encoding.form === 'imm32') return this.bits(20, 32);
    const top = (this.bits(56, 1) << 31) | (this.bits(20, 19) << 12);
    return (as === 'float' ? top : top >> 12) >>> 0;
  }

  error(kind: ShaderErrorKind, problem: string): ShaderError {
    return new ShaderError(kind, `${this.name} (${formatWord(this.word)}): ${problem}`, this.offset);
  }

  /** Refuses the instruction if it has any of these modifiers. */
  refuse(...names: FieldName[]): void {
    const used = names.find((name) => this.flag(name));
    if (used) throw this.error('unsupported', `its .${used.toUpperCase()} modifier is not implemented`);
  }
}
