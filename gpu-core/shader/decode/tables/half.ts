// Arithmetic on pairs of halves.
import { row, type Field, type Fields } from '../encoding';
import { COMBINED, FLOAT_COMPARISONS, HALF_MERGES, HALF_SWIZZLES, SETS_PREDICATES } from '../modifiers';

const swizzle = (position: number): Field => [position, 2, HALF_SWIZZLES];
const compare = (position: number): Field => [position, 4, FLOAT_COMPARISONS];

const A: Fields = { partA: swizzle(47), negA: 43, absA: 44 };
const REGISTER_B: Fields = { partB: swizzle(28), negB: 31, absB: 30 };
const MERGED: Fields = { merge: [49, 2, HALF_MERGES] };
const ADD: Fields = { ...A, ...MERGED, ftz: 39 };
const MUL: Fields = { ...ADD, fmz: 40 };
const FMA: Fields = { ...MERGED, partA: swizzle(47) };
const WIDE_FMA: Fields = { ...FMA, ftz: 57, fmz: 58, sat: 52, negC: 51 };
const SET: Fields = { ...A, ...COMBINED, compare: compare(49), bf: 53, ftz: 54 };
const SETP: Fields = { ...A, ...SETS_PREDICATES, compare: compare(49), both: 53, ftz: 6 };

// prettier-ignore
export const HALF = [
  row('HADD2', 0xfff8, 0x5d10, 'd a b', { ...ADD, ...REGISTER_B, sat: 32 }),
  row('HADD2', 0xfe80, { cbuf: 0x7a80 }, 'd a b', { ...ADD, negB: 56, absB: 54, sat: 52 }),
  row('HADD2', 0xfe80, { imm: 0x7a00 }, 'd a b', { ...ADD, sat: 52 }),
  row('HADD2', 0xfe00, { imm32: 0x2c00 }, 'd a b', { partA: swizzle(53), negA: 56, ftz: 55, sat: 52 }),
  row('HMUL2', 0xfff8, 0x5d08, 'd a b', { ...MUL, ...REGISTER_B, sat: 32 }),
  row('HMUL2', 0xfe80, { cbuf: 0x7880 }, 'd a b', { ...MUL, absB: 54, sat: 52 }),
  row('HMUL2', 0xfe80, { imm: 0x7800 }, 'd a b', { ...MUL, sat: 52 }),
  row('HMUL2', 0xfe00, { imm32: 0x2a00 }, 'd a b', { partA: swizzle(53), ftz: 55, fmz: 56, sat: 52 }),
  row('HFMA2', 0xfff8, 0x5d00, 'd a b c',
    { ...FMA, partB: swizzle(28), partC: swizzle(35), negB: 31, negC: 30, ftz: 37, fmz: 38, sat: 32 }),
  row('HFMA2', 0xf880, { cbuf: 0x7080 }, 'd a b c', { ...WIDE_FMA, negB: 56, partC: swizzle(53) }),
  row('HFMA2', 0xf880, { regCbuf: 0x6080 }, 'd a b c', { ...WIDE_FMA, negB: 56, partB: swizzle(53) }),
  row('HFMA2', 0xf880, { imm: 0x7000 }, 'd a b c', { ...WIDE_FMA, partC: swizzle(53) }),
  row('HFMA2', 0xfe00, { imm32: 0x2800 }, 'd a b c', { partA: swizzle(53), negC: 52, ftz: 55, fmz: 56 }),
  row('HSET2', 0xfff8, 0x5d18, 'd a b s', { ...SET, ...REGISTER_B, compare: compare(35), bf: 49, ftz: 50 }),
  row('HSET2', 0xfe80, { cbuf: 0x7c80 }, 'd a b s', { ...SET, negB: 56 }),
  row('HSET2', 0xfe80, { imm: 0x7c00 }, 'd a b s', SET),
  row('HSETP2', 0xfff8, 0x5d20, 'p q a b s', { ...SETP, ...REGISTER_B, compare: compare(35), both: 49 }),
  row('HSETP2', 0xfe80, { cbuf: 0x7e80 }, 'p q a b s', { ...SETP, negB: 56, absB: 54 }),
  row('HSETP2', 0xfe80, { imm: 0x7e00 }, 'p q a b s', SETP),
].flat();
