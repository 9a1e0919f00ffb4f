// Loads, stores and atomics, and the attributes that stages pass to each other.
import { row, type Fields } from '../encoding';
import {
  ACCESS_SIZES,
  ATOMIC_OPERATIONS,
  ATOMIC_TYPES,
  BANK_MODES,
  INTERPOLATIONS,
  PIXEL_QUERIES,
  SAMPLE_LOCATIONS,
  SHARED_ATOMIC_TYPES,
} from '../modifiers';

const ACCESS: Fields = { size: [48, 3, ACCESS_SIZES], offset: [20, 24] };
const GENERIC: Fields = { size: [53, 3, ACCESS_SIZES], offset: [20, 32], e: 52 };
const GLOBAL_ATOMIC: Fields = { offset: [28, 20], e: 48 };
/** The offset counts words. */
const SHARED_ATOMIC: Fields = { offset: [30, 22] };
const ATTRIBUTE: Fields = { offset: [20, 11], patch: 31, size: [47, 2, ['32', '64', '96', '128']] };

// prettier-ignore
export const MEMORY = [
  row('LDC', 0xfff8, 0xef90, 'd bank []', { ...ACCESS, offset: [20, 16], bank: [36, 5], mode: [44, 2, BANK_MODES] }),
  row('LDL', 0xfff8, 0xef40, 'd []', ACCESS),
  row('STL', 0xfff8, 0xef50, '[] d', ACCESS),
  row('LDS', 0xfff8, 0xef48, 'd []', ACCESS),
  row('STS', 0xfff8, 0xef58, '[] d', ACCESS),
  row('LDG', 0xfff8, 0xeed0, 'd []', { ...ACCESS, e: 45 }),
  row('STG', 0xfff8, 0xeed8, '[] d', { ...ACCESS, e: 45 }),
  row('LD', 0xe000, 0x8000, 'd []', GENERIC),
  row('ST', 0xe000, 0xa000, '[] d', GENERIC),
  row('ATOM', 0xff00, 0xed00, 'd [] b',
    { ...GLOBAL_ATOMIC, operation: [52, 4, ATOMIC_OPERATIONS], type: [49, 3, ATOMIC_TYPES] }),
  row('ATOM.CAS', 0xfff0, 0xeef0, 'd [] b', { ...GLOBAL_ATOMIC, size: [49, 1, ['32', '64']] }),
  row('RED', 0xfff8, 0xebf8, '[] d',
    { ...GLOBAL_ATOMIC, operation: [23, 3, ATOMIC_OPERATIONS], type: [20, 3, ATOMIC_TYPES] }),
  row('ATOMS', 0xff00, 0xec00, 'd [] b',
    { ...SHARED_ATOMIC, operation: [52, 4, ATOMIC_OPERATIONS], type: [28, 2, SHARED_ATOMIC_TYPES] }),
  row('ATOMS.CAS', 0xffe0, 0xee40, 'd [] b', { ...SHARED_ATOMIC, size: [52, 1, ['32', '64']] }),
  row('MEMBAR', 0xfff8, 0xef98),
  row('CCTL', 0xffe0, 0xef60),
  row('CCTLL', 0xffe0, 0xef80),
  row('CCTLT', 0xfff8, 0xebf0),
  row('STP', 0xfff8, 0xeea0),

  row('ALD', 0xfff8, 0xefd8, 'd [] c', { ...ATTRIBUTE, output: 32 }),
  row('AST', 0xfff8, 0xeff0, '[] d c', ATTRIBUTE),
  row('AL2P', 0xfff8, 0xefa0, 'd []', { offset: [20, 11], output: 32 }),
  row('ISBERD', 0xfff8, 0xefd0, 'd a', { mode: [31, 4], size: [47, 2] }),
  row('IPA', 0xff00, 0xe000, 'd [] b c',
    { offset: [28, 10], indexed: 38, sat: 51, location: [52, 2, SAMPLE_LOCATIONS], mode: [54, 2, INTERPOLATIONS] }),
  row('PIXLD', 0xfff8, 0xefe8, 'd', { mode: [31, 3, PIXEL_QUERIES] }),
  row('OUT', 0xfff8, { reg: 0xfbe0, cbuf: 0xebe0, imm: 0xf6e0 }, 'd a b', { emit: 39, cut: 40 }),
].flat();
