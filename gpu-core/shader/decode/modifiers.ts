// The values of the fields that choose among alternatives, by the names that NVIDIA's tools give them.
import type { Fields } from './encoding';

const words = <const Text extends string>(text: Text): Words<Text>[] =>
  text.split(' ').map((word) => (word === '-' ? undefined : word)) as Words<Text>[];

type Word<Text> = Text extends '-' ? undefined : Text;
type Words<Text extends string> = Text extends `${infer First} ${infer Rest}` ? Word<First> | Words<Rest> : Word<Text>;

export const ROUNDINGS = words('RN RM RP RZ');
export type Rounding = (typeof ROUNDINGS)[number];

/** As a number, each has a bit for the outcomes that satisfy it: less, equal, greater and unordered. */
export const FLOAT_COMPARISONS = words('F LT EQ LE GT NE GE NUM NAN LTU EQU LEU GTU NEU GEU T');
export const INTEGER_COMPARISONS = words('F LT EQ LE GT NE GE T');
export const FLAG_TESTS = words('OFF LO SFF LS HI SFT HS OFT CSM_TA CSM_TR CSM_MX FCSM_TA FCSM_TR FCSM_MX RLE RGT');
export const CONDITIONS = [...FLOAT_COMPARISONS, ...FLAG_TESTS];
export const COMBINATIONS = words('AND OR XOR');
export const LOGIC_OPERATIONS = words('AND OR XOR PASS_B');
export const RESULT_TESTS = words('F T Z NZ');
export const VOTES = words('ALL ANY EQ');
export const SHUFFLES = words('IDX UP DOWN BFLY');

export const FUNCTIONS = words('COS SIN EX2 LG2 RCP RSQ RCP64H RSQ64H SQRT');
export const SCALES = words('M1 D2 D4 D8 M8 M4 M2');
export const FLOAT_SIZES = words('- F16 F32 F64');
export const INTEGER_SIZES = words('I8 I16 I32 I64');
export const HALF_SWIZZLES = words('H1_H0 F32 H0_H0 H1_H1');
export const HALF_MERGES = words('H1_H0 F32 MRG_H0 MRG_H1');

export const HALVES = words('W H0 H1');
export const SUM_SHIFTS = words('NS RS LS');
export const ADDEND_MODES = words('C CLO CHI CSFU CBCC');
export const FUNNEL_TYPES = words('U32 - U64 S64');
export const PERMUTATIONS = words('IDX F4E B4E RC8 ECL ECR RC16');
export const VIDEO_OPERATIONS = words('MRG_16H MRG_16L MRG_8B0 MRG_8B2 ACC MIN MAX PASS');

export const ACCESS_SIZES = words('U8 S8 U16 S16 32 64 128 U.128');
export const BANK_MODES = words('IA IL IS ISL');
export const ATOMIC_OPERATIONS = words('ADD MIN MAX INC DEC AND OR XOR EXCH');
export const ATOMIC_TYPES = words('U32 S32 U64 F32 F16x2 S64');
export const SHARED_ATOMIC_TYPES = words('U32 S32 U64 S64');
export const INTERPOLATIONS = words('PASS MULTIPLY CONSTANT SC');
export const SAMPLE_LOCATIONS = words('CENTER CENTROID OFFSET');
export const PIXEL_QUERIES = words('COUNT COVMASK COVERED OFFSET CENTROID_OFFSET MY_INDEX');

export const DIMENSIONS = words('1D 2D 3D CUBE');
export const LOD_MODES = words('AUTO LZ LB LL - - LBA LLA');
export const IMAGE_DIMENSIONS = words('1D 1D_BUFFER 1D_ARRAY 2D 2D_ARRAY 3D');

/** A predicate that is read has a fourth bit, which negates it. */
export const SOURCE_PREDICATE = { s: [39, 4] } as const satisfies Fields;
/** The outcome is combined with the source predicate. */
export const COMBINED = { ...SOURCE_PREDICATE, combine: [45, 2, COMBINATIONS] } as const satisfies Fields;
/** p takes the outcome and q its opposite, each combined with the source predicate. */
export const SETS_PREDICATES = { ...COMBINED, p: [3, 3], q: [0, 3] } as const satisfies Fields;
