// Integer arithmetic, logic, moves and predicates.
import { binaryForms, comparingForms, row, ternaryForms, type Fields } from '../encoding';
import {
  ADDEND_MODES,
  COMBINATIONS,
  COMBINED,
  CONDITIONS,
  FUNNEL_TYPES,
  HALVES,
  INTEGER_COMPARISONS,
  LOGIC_OPERATIONS,
  PERMUTATIONS,
  RESULT_TESTS,
  SETS_PREDICATES,
  SOURCE_PREDICATE,
  SUM_SHIFTS,
  VIDEO_OPERATIONS,
} from '../modifiers';

const CC: Fields = { cc: 47 };
const SUM: Fields = { ...CC, negA: 49, negB: 48 };
const SUM3: Fields = { ...CC, negA: 51, negB: 50, negC: 49, x: 48 };
const LEA: Fields = { ...CC, p: [48, 3] };
const XMAD: Fields = { ...CC, signedA: 48, signedB: 49, partA: 53 };
const XMAD_REGISTER: Fields = { ...XMAD, mode: [50, 3, ADDEND_MODES], psl: 36, mrg: 37, x: 38 };
const XMAD_CONSTANT: Fields = { ...XMAD, mode: [50, 2, ADDEND_MODES], partB: 52, x: 54 };
const FUNNEL: Fields = { ...CC, type: [37, 2, FUNNEL_TYPES], hi: 48, x: 49, wrap: 50 };
const COMPARES: Fields = { compare: [49, 3, INTEGER_COMPARISONS], signed: 48 };
const PREDICATE_LOGIC: Fields = { operation: [24, 2, COMBINATIONS], u: [12, 4], v: [29, 4] };
const PREDICATE_BITS: Fields = { flags: 40, partA: [41, 2] };
const VIDEO: Fields = {
  partA: [36, 2],
  sizeA: [37, 2],
  signedA: 48,
  partB: [28, 2],
  sizeB: [29, 2],
  signedB: 49,
  registerB: 50,
};

// prettier-ignore
export const INTEGER = [
  row('IADD', 0xfff8, binaryForms(0x10), 'd a b', { ...SUM, x: 43, sat: 50 }),
  row('IADD', 0xfe00, { imm32: 0x1c00 }, 'd a b', { negA: 56, negB: 55, x: 53, sat: 54, cc: 52 }),
  row('ISCADD', 0xfff8, binaryForms(0x18), 'd a b shift', { ...SUM, shift: [39, 5] }),
  row('ISCADD', 0xfc00, { imm32: 0x1400 }, 'd a b shift', { shift: [53, 5], cc: 52 }),
  row('IADD3', 0xfff0, 0x5cc0, 'd a b c',
    { ...SUM3, partA: [35, 2, HALVES], partB: [33, 2, HALVES], partC: [31, 2, HALVES], mode: [37, 2, SUM_SHIFTS] }),
  row('IADD3', 0xfff0, { cbuf: 0x4cc0, imm: 0x38c0 }, 'd a b c', SUM3),
  row('LEA', 0xfff8, comparingForms(0xd0), 'p d a b shift', { ...LEA, negA: 45, x: 46, shift: [39, 5] }),
  row('LEA.HI', 0xfff8, 0x5bd8, 'p d a b c shift', { ...LEA, negA: 37, x: 38, shift: [28, 5] }),
  row('LEA.HI', 0xfc00, { cbuf: 0x1800 }, 'p d a b c shift', { ...LEA, negA: 56, x: 57, shift: [51, 5] }),
  row('IMUL', 0xfff8, binaryForms(0x38), 'd a b', { ...CC, hi: 39, signedA: 40, signedB: 41 }),
  row('IMUL', 0xff00, { imm32: 0x1f00 }, 'd a b', { cc: 52, hi: 53, signedA: 54, signedB: 55 }),
  row('IMAD', 0xff80, { reg: 0x5a00, cbuf: 0x4a00, regCbuf: 0x5200, imm: 0x3400 }, 'd a b c',
    { ...CC, signedA: 48, x: 49, sat: 50, negC: 51, negA: 52, signedB: 53, hi: 54 }),
  row('XMAD', 0xffc0, 0x5b00, 'd a b c', { ...XMAD_REGISTER, partB: 35 }),
  row('XMAD', 0xffc0, { imm: 0x3600 }, 'd a b c', { ...XMAD_REGISTER, shortB: [20, 16] }),
  row('XMAD', 0xff80, { regCbuf: 0x5100 }, 'd a b c', XMAD_CONSTANT),
  row('XMAD', 0xfe00, { cbuf: 0x4e00 }, 'd a b c', { ...XMAD_CONSTANT, psl: 55, mrg: 56 }),
  row('IMNMX', 0xfff8, binaryForms(0x20), 'd a b s', { ...CC, ...SOURCE_PREDICATE, signed: 48, x: [43, 2] }),
  row('IMAD32I', 0xfc00, 0x1000),
  row('IMADSP', 0xff80, { reg: 0x5a80, cbuf: 0x4a80, regCbuf: 0x5280, imm: 0x3480 }),

  row('LOP', 0xfff8, binaryForms(0x40), 'p d a b',
    { ...CC, operation: [41, 2, LOGIC_OPERATIONS], notA: 39, notB: 40, x: 43, test: [44, 2, RESULT_TESTS], p: [48, 3] }),
  row('LOP', 0xfc00, { imm32: 0x0400 }, 'd a b',
    { cc: 52, operation: [53, 2, LOGIC_OPERATIONS], notA: 55, notB: 56, x: 57 }),
  row('LOP3', 0xfff8, 0x5be0, 'p d a b c lut', { ...CC, lut: [28, 8], test: [36, 2, RESULT_TESTS], x: 38, p: [48, 3] }),
  row('LOP3', 0xfe00, { cbuf: 0x0200 }, 'd a b c lut', { ...CC, lut: [48, 8] }),
  row('LOP3', 0xfc00, { imm: 0x3c00 }, 'd a b c lut', { ...CC, lut: [48, 8] }),
  row('SHL', 0xfff8, binaryForms(0x48), 'd a b', { ...CC, wrap: 39, x: 43 }),
  row('SHR', 0xfff8, binaryForms(0x28), 'd a b', { ...CC, wrap: 39, reverse: 40, x: [43, 2], signed: 48 }),
  row('SHF.L', 0xfff8, 0x5bf8, 'd a b c', FUNNEL),
  row('SHF.L', 0xfff8, { imm: 0x36f8 }, 'd a b c', { ...FUNNEL, shortB: [20, 6] }),
  row('SHF.R', 0xfff8, 0x5cf8, 'd a b c', FUNNEL),
  row('SHF.R', 0xfff8, { imm: 0x38f8 }, 'd a b c', { ...FUNNEL, shortB: [20, 6] }),
  row('BFE', 0xfff8, binaryForms(0x00), 'd a b', { ...CC, reverse: 40, signed: 48 }),
  row('BFI', 0xfff8, ternaryForms(0xf0), 'd a b c', CC),
  row('FLO', 0xfff8, binaryForms(0x30), 'd b', { ...CC, notB: 40, shift: 41, signed: 48 }),
  row('POPC', 0xfff8, binaryForms(0x08), 'd b', { notB: 40 }),
  row('PRMT', 0xfff0, ternaryForms(0xc0), 'd a b c', { mode: [48, 4, PERMUTATIONS] }),

  row('MOV', 0xfff8, binaryForms(0x98), 'd b', { lanes: [39, 4] }),
  row('MOV', 0xfff0, { imm32: 0x0100 }, 'd b', { lanes: [12, 4] }),
  row('SEL', 0xfff8, binaryForms(0xa0), 'd a b s', SOURCE_PREDICATE),
  row('ICMP', 0xfff0, ternaryForms(0x40), 'd a b c', COMPARES),
  row('ISET', 0xfff0, comparingForms(0x50), 'd a b s', { ...CC, ...COMPARES, ...COMBINED, x: 43, bf: 44 }),
  row('ISETP', 0xfff0, comparingForms(0x60), 'p q a b s', { ...COMPARES, ...SETS_PREDICATES, x: 43 }),
  row('PSET', 0xfff8, 0x5088, 'd u v s', { ...CC, ...PREDICATE_LOGIC, ...COMBINED, bf: 44 }),
  row('PSETP', 0xfff8, 0x5090, 'p q u v s', { ...PREDICATE_LOGIC, ...SETS_PREDICATES }),
  row('CSET', 0xfff8, 0x5098, 'd s', { ...CC, condition: [8, 5, CONDITIONS], ...COMBINED, bf: 44 }),
  row('CSETP', 0xfff8, 0x50a0, 'p q s', { condition: [8, 5, CONDITIONS], ...SETS_PREDICATES }),
  row('P2R', 0xfff8, binaryForms(0xe8), 'd a b', PREDICATE_BITS),
  row('R2P', 0xfff8, binaryForms(0xf0), 'a b', PREDICATE_BITS),

  row('VMAD', 0xff00, 0x5f00, 'd a b c', { ...CC, ...VIDEO, shift: [51, 2], negC: 53, negA: 54, sat: 55 }),
  row('VMNMX', 0xfe00, 0x3a00, 'd a b c',
    { ...CC, ...VIDEO, operation: [51, 3, VIDEO_OPERATIONS], signed: 54, sat: 55, max: 56 }),
  row('VSETP', 0xfff8, 0x50f0, 'p q a b s', { ...VIDEO, ...SETS_PREDICATES, compare: [43, 2], hi: 47 }),
  row('VADD', 0xfc00, 0x2000),
  row('VSET', 0xfe00, 0x4000),
  row('VSHL', 0xff00, 0x5700),
  row('VSHR', 0xff00, 0x5600),
  row('VABSDIFF', 0xff00, 0x5400),
  row('VABSDIFF4', 0xff80, 0x5000),
].flat();
