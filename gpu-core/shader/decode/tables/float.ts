// Single- and double-precision arithmetic, and conversions.
import { binaryForms, comparingForms, row, ternaryForms, type Fields } from '../encoding';
import {
  COMBINED,
  FLOAT_COMPARISONS,
  FLOAT_SIZES,
  FUNCTIONS,
  INTEGER_SIZES,
  ROUNDINGS,
  SCALES,
  SETS_PREDICATES,
  SOURCE_PREDICATE,
} from '../modifiers';

const ROUNDED: Fields = { rounding: [39, 2, ROUNDINGS], cc: 47 };
const UNARY: Fields = { negB: 45, absB: 49 };
const BINARY: Fields = { ...UNARY, negA: 48, absA: 46 };
const FUSED: Fields = { negB: 48, negC: 49, cc: 47 };
const COMPARES: Fields = { compare: [48, 4, FLOAT_COMPARISONS] };
const SET: Fields = { ...COMPARES, ...COMBINED, negA: 43, absA: 54, negB: 53, absB: 44, bf: 52, cc: 47 };
const SETP: Fields = { ...COMPARES, ...SETS_PREDICATES, negA: 43, absA: 7, negB: 6, absB: 44 };
const FROM_FLOAT: Fields = { ...UNARY, ...ROUNDED, sizeB: [10, 2, FLOAT_SIZES], partB: 41, ftz: 44 };
const FROM_INTEGER: Fields = { ...UNARY, sizeB: [10, 2, INTEGER_SIZES], signedB: 13, partB: [41, 2], cc: 47 };
const TO_FLOAT: Fields = { size: [8, 2, FLOAT_SIZES] };
const TO_INTEGER: Fields = { size: [8, 2, INTEGER_SIZES], signed: 12 };

// prettier-ignore
export const FLOAT = [
  row('FADD', 0xfff8, binaryForms(0x58), 'd a f', { ...BINARY, ...ROUNDED, ftz: 44, sat: 50 }),
  row('FADD', 0xfc00, { imm32: 0x0800 }, 'd a f', { negA: 56, absA: 54, negB: 53, absB: 57, ftz: 55, cc: 52 }),
  row('FMUL', 0xfff8, binaryForms(0x68), 'd a f',
    { ...ROUNDED, negB: 48, ftz: 44, fmz: 45, scale: [41, 3, SCALES], sat: 50 }),
  row('FMUL', 0xff00, { imm32: 0x1e00 }, 'd a f', { ftz: 53, fmz: 54, sat: 55, cc: 52 }),
  row('FFMA', 0xff80, { reg: 0x5980, cbuf: 0x4980, regCbuf: 0x5180, imm: 0x3280 }, 'd a f c',
    { ...FUSED, ftz: 53, fmz: 54, rounding: [51, 2, ROUNDINGS], sat: 50 }),
  row('FFMA', 0xfc00, { imm32: 0x0c00 }, 'd a f c', { negA: 56, negC: 57, ftz: 53, fmz: 54, sat: 55, cc: 52 }),
  row('FMNMX', 0xfff8, binaryForms(0x60), 'd a f s', { ...BINARY, ...SOURCE_PREDICATE, ftz: 44, cc: 47 }),
  row('FSWZADD', 0xfff8, 0x50f8, 'd a b mode', { ...ROUNDED, mode: [28, 8], ftz: 44 }),
  row('MUFU', 0xfff8, 0x5080, 'd a', { operation: [20, 4, FUNCTIONS], negA: 48, absA: 46, sat: 50 }),
  row('RRO', 0xfff8, binaryForms(0x90), 'd f', { ...UNARY, mode: [39, 1, ['SINCOS', 'EX2']] }),
  row('FCHK', 0xfff8, binaryForms(0x88)),
  row('FSET', 0xff00, { reg: 0x5800, cbuf: 0x4800, imm: 0x3000 }, 'd a f s', { ...SET, ftz: 55 }),
  row('FSETP', 0xfff0, comparingForms(0xb0), 'p q a f s', { ...SETP, ftz: 47 }),
  row('FCMP', 0xfff0, ternaryForms(0xa0), 'd a f c', { ...COMPARES, ftz: 47 }),

  row('DADD', 0xfff8, binaryForms(0x70), 'd a f', { ...BINARY, ...ROUNDED }),
  row('DMUL', 0xfff8, binaryForms(0x80), 'd a f', { ...ROUNDED, negB: 48 }),
  row('DFMA', 0xfff0, ternaryForms(0x70), 'd a f c', { ...FUSED, rounding: [50, 2, ROUNDINGS] }),
  row('DMNMX', 0xfff8, binaryForms(0x50), 'd a f s', { ...BINARY, ...SOURCE_PREDICATE, cc: 47 }),
  row('DSET', 0xff80, { reg: 0x5900, cbuf: 0x4900, imm: 0x3200 }, 'd a f s', SET),
  row('DSETP', 0xfff0, comparingForms(0x80), 'p q a f s', SETP),

  row('F2F', 0xfff8, binaryForms(0xa8), 'd f', { ...TO_FLOAT, ...FROM_FLOAT, integral: 42, sat: 50 }),
  row('F2I', 0xfff8, binaryForms(0xb0), 'd f', { ...TO_INTEGER, ...FROM_FLOAT }),
  row('I2F', 0xfff8, binaryForms(0xb8), 'd b', { ...TO_FLOAT, ...FROM_INTEGER, ...ROUNDED }),
  row('I2I', 0xfff8, binaryForms(0xe0), 'd b', { ...TO_INTEGER, ...FROM_INTEGER, sat: 50 }),
].flat();
