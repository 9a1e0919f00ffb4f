// How the tables in tables/ describe an instruction. The decoder, the translator and the disassembler all read them.

/**
 * Where the second and third operands, b and c, are. The destination d is always the register in bits 0 to 7, and the
 * first operand a the one in bits 8 to 15.
 */
export type Form =
  /** b is the register at bit 20, and c the one at bit 39. */
  | 'reg'
  /** b is in a constant buffer. */
  | 'cbuf'
  /** b is the register at bit 39, and c is in a constant buffer. */
  | 'regCbuf'
  /** b is 20 bits of the instruction, the highest of which sits among the opcode's. */
  | 'imm'
  /** b is 32 bits of the instruction, and c is the destination. */
  | 'imm32';

// prettier-ignore
export type FieldName =
  | 'negA' | 'negB' | 'negC' | 'absA' | 'absB' | 'notA' | 'notB' | 'partA' | 'partB' | 'partC'
  | 'signed' | 'signedA' | 'signedB' | 'sizeA' | 'sizeB' | 'size' | 'type'
  | 'ftz' | 'fmz' | 'sat' | 'rounding' | 'integral' | 'scale' | 'merge'
  | 'cc' | 'x' | 'hi' | 'wrap' | 'reverse' | 'shift' | 'psl' | 'mrg' | 'lut' | 'max' | 'bf' | 'both' | 'flags'
  | 'operation' | 'mode' | 'compare' | 'combine' | 'condition' | 'test'
  | 'p' | 'q' | 's' | 'u' | 'v'
  | 'e' | 'offset' | 'bank' | 'indirect' | 'lanes' | 'shortB' | 'shortC' | 'isShortB' | 'isShortC' | 'registerB'
  | 'output' | 'patch' | 'indexed' | 'location' | 'emit' | 'cut'
  | 'handle' | 'array' | 'dimension' | 'mask' | 'lod' | 'aoffi' | 'ptp' | 'dc' | 'ms' | 'clamp'
  | 'component' | 'd2' | 'f32' | 'f16' | 'bytes';

/** A single bit, or a position and a width, perhaps with names for the values. */
export type Field = number | readonly [position: number, width: number, names?: readonly (string | undefined)[]];
export type Fields = Readonly<Partial<Record<FieldName, Field>>>;

export interface Encoding {
  readonly name: string;
  readonly form: Form;
  /** Of the instruction's top 16 bits, those in `mask` equal `opcode`. */
  readonly opcode: number;
  readonly mask: number;
  /** The operands, for the disassembler: a, b, c, d, f (b as a float), [] (a plus offset), label, or fields. */
  readonly syntax: string;
  readonly fields: Fields;
}

const IMMEDIATE_SIGN = 0x0100;

/** One row of a table: the forms of an instruction that keep its fields in the same places. */
export function row(
  name: string,
  mask: number,
  opcodes: number | Partial<Record<Form, number>>,
  syntax = '',
  fields: Fields = {},
): Encoding[] {
  return Object.entries(typeof opcodes === 'number' ? { reg: opcodes } : opcodes).map(([form, opcode]) => ({
    name,
    form: form as Form,
    opcode,
    mask: form === 'imm' ? mask & ~IMMEDIATE_SIGN : mask,
    syntax,
    fields,
  }));
}

/** The three usual forms of an arithmetic instruction with two operands, which differ in their top byte alone. */
export function binaryForms(low: number): Partial<Record<Form, number>> {
  return { reg: 0x5c00 | low, cbuf: 0x4c00 | low, imm: 0x3800 | low };
}

/** Likewise for those that take a third operand or a predicate. */
export function comparingForms(low: number): Partial<Record<Form, number>> {
  return { reg: 0x5b00 | low, cbuf: 0x4b00 | low, imm: 0x3600 | low };
}

export function ternaryForms(low: number): Partial<Record<Form, number>> {
  return { ...comparingForms(low), regCbuf: 0x5300 | low };
}
