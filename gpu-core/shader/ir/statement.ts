// Statements: what a block does, in order. Each defines the values in its `results`.
import type { Instruction } from '../decode/instruction';
import type { Region } from '../flow/order';
import type { Value } from './value';

/** Addresses count bytes. Accesses are aligned to their size by ignoring the low bits. */
export type Place =
  | { readonly space: 'local' | 'shared'; readonly address: Value }
  | { readonly space: 'global'; readonly address: Value; readonly high: Value };

export type AtomicOperation =
  | 'IAdd'
  | 'UMin'
  | 'UMax'
  | 'SMin'
  | 'SMax'
  | 'And'
  | 'Or'
  | 'Xor'
  | 'Exchange'
  | 'CompareExchange'
  /** Anything else, by what it makes of the old word. */
  | ((old: Value, operand: Value) => Value);

export interface Atomic {
  readonly operation: AtomicOperation;
  readonly operand: Value;
  readonly comparator?: Value;
  readonly results: readonly [old: Value];
}

export interface TextureAccess {
  readonly kind: 'sample' | 'gather' | 'fetch' | 'levelOfDetail';
  readonly handle: Value;
  readonly dimension: '1D' | '2D' | '3D' | 'CUBE';
  /** Integers for a fetch and otherwise floats, as is `lod`. */
  readonly coordinates: readonly Value[];
  readonly layer?: Value;
  readonly lod?: Value;
  readonly bias?: Value;
  /** For each coordinate, along x and then along y. */
  readonly gradients?: readonly (readonly [Value, Value])[];
  readonly offset?: readonly Value[];
  readonly reference?: Value;
  readonly sample?: Value;
  readonly component?: number;
  /** The four components. For `levelOfDetail`, the level that was worked out and the one that is used. */
  readonly results: readonly Value[];
}

interface ImageAccess {
  readonly handle: Value;
  readonly dimensions: number;
  readonly coordinates: readonly Value[];
  readonly layer?: Value;
  readonly rawBytes?: number;
}

export type Action =
  | { readonly kind: 'load'; readonly place: Place; readonly results: readonly Value[] }
  | { readonly kind: 'store'; readonly place: Place; readonly words: readonly Value[] }
  | { readonly kind: 'storeBits'; readonly place: Place; readonly bits: Value; readonly mask: Value }
  | ({ readonly kind: 'atomic'; readonly place: Place } & Atomic)
  | TextureAccess
  /** Width, height, depth, levels and samples. */
  | { readonly kind: 'measure'; readonly handle: Value; readonly lod: Value; readonly results: readonly Value[] }
  | ({ readonly kind: 'imageLoad'; readonly results: readonly Value[] } & ImageAccess)
  | ({ readonly kind: 'imageStore'; readonly texel: readonly Value[] } & ImageAccess)
  | ({ readonly kind: 'imageAtomic' } & ImageAccess & Atomic)
  | {
      readonly kind: 'readAttribute';
      readonly address: number;
      readonly vertex: Value;
      /** Reads what a tessellation control program has written. */
      readonly output: boolean;
      readonly patch: boolean;
      readonly results: readonly [Value];
    }
  /** Tessellation control alone: its invocations see each other's outputs. */
  | { readonly kind: 'writeAttribute'; readonly address: number; readonly patch: boolean; readonly value: Value }
  | {
      readonly kind: 'interpolate';
      readonly address: number;
      readonly flat: boolean;
      /** The sample's own place, the centroid, or an offset from the pixel's centre. */
      readonly at?: 'centroid' | readonly Value[];
      readonly results: readonly [Value];
    }
  | { readonly kind: 'outputVertex'; readonly addresses: readonly number[]; readonly values: readonly Value[] }
  | {
      readonly kind: 'outputFragment';
      readonly colors: readonly (readonly Value[] | undefined)[];
      readonly depth?: Value;
      readonly sampleMask?: Value;
    }
  | { readonly kind: 'emitVertex' | 'endPrimitive' | 'kill' | 'barrier' | 'memoryBarrier' }
  | { readonly kind: 'ballot'; readonly predicate: Value; readonly results: readonly [Value] }
  | { readonly kind: 'shuffle'; readonly value: Value; readonly lane: Value; readonly results: readonly [Value] };

export type Statement = Action & {
  /** It is skipped where this is false, and its results then mean nothing. */
  readonly guard: Value;
  readonly origin: Instruction;
};

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

export interface Block {
  /** Its place in the program's order. A thread ends by going to the place after the last. */
  readonly index: number;
  readonly statements: readonly Statement[];
  /** What variables hold afterwards. All are assigned at once. */
  readonly assignments: ReadonlyMap<string, Value>;
  readonly successors: readonly number[];
  /** The index of the block that comes next. */
  readonly next: Value;
}

export type Body = readonly Region<Block>[];
