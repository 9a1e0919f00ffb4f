// The words that a command's row is written in. Besides these, any codec is a parameter: a field of the raw data.
import { decode, decodeList, decodeText, encode, encodeList, encodeText, type Codec } from '../binary/codec';
import type { HandleKind, KernelHandle, MemoryHandle, ProcessHandle, ReceivedHandle } from './handles';

/** What a buffer of any size holds. */
export interface Content<T> {
  readonly kind: 'content';
  /** Capacities count in these. */
  readonly unit: number;
  decode(data: Uint8Array): T;
  encode(value: T): Uint8Array;
}

export const bytes: Content<Uint8Array> = { kind: 'content', unit: 1, decode: (data) => data, encode: (data) => data };

/** UTF-8 with a terminating zero. */
export const text: Content<string> = {
  kind: 'content',
  unit: 1,
  decode: decodeText,
  encode: (value) => encodeText(`${value}\0`),
};

export function list<T>(element: Codec<T>): Content<T[]> {
  return {
    kind: 'content',
    unit: element.size,
    decode: (data) => decodeList(element, data),
    encode: (values) => encodeList(element, values),
  };
}

export type Transfer = 'mapped' | 'pointer' | 'auto' | 'exchange';

export interface BufferParameter<T> {
  readonly kind: 'buffer';
  readonly transfer: Transfer;
  readonly content: Content<T>;
  /** Whether it holds one value of a codec, whose size both sides know. */
  readonly isFixedSize: boolean;
}

function transferredAs(transfer: Transfer) {
  return <T>(held: Content<T> | Codec<T>): BufferParameter<T> => {
    if (held.kind === 'content') return { kind: 'buffer', transfer, content: held, isFixedSize: false };
    const content: Content<T> = {
      kind: 'content',
      unit: held.size,
      decode: (data) => decode(held, data),
      encode: (value) => encode(held, value),
    };
    return { kind: 'buffer', transfer, content, isFixedSize: true };
  };
}

/** An A buffer among the inputs, a B buffer among the outputs. */
export const mapped = transferredAs('mapped');
/** An X buffer among the inputs, a C buffer among the outputs. */
export const pointer = transferredAs('pointer');
/** One descriptor of each of the two kinds above, of which the client fills whichever suits the size. */
export const auto = transferredAs('auto');
/** A W buffer. List it among both the inputs and the outputs. */
export const exchange = transferredAs('exchange');

export interface HandleParameter<Received> {
  readonly kind: 'handle';
  readonly isMoved: boolean;
  /** A request with another kind of handle here is refused. Absent, any will do. */
  readonly accepts?: HandleKind;
  /** For the type checker alone. */
  readonly received?: Received;
}

/** Any handle; an event or shared memory among the outputs. */
export const copyHandle: HandleParameter<ReceivedHandle> = { kind: 'handle', isMoved: false };
export const moveHandle: HandleParameter<ReceivedHandle> = { kind: 'handle', isMoved: true };
export const processHandle: HandleParameter<ProcessHandle> = { kind: 'handle', isMoved: false, accepts: 'process' };
export const transferMemoryHandle: HandleParameter<MemoryHandle> = {
  kind: 'handle',
  isMoved: false,
  accepts: 'transferMemory',
};

/** The handle 0. */
export const NO_HANDLE: KernelHandle = { kind: 'none' };

/** The sender's process id, which the kernel fills in. A placeholder in the raw data is a field of its own. */
export const clientProcessId = { kind: 'processId' } as const;

export interface ObjectParameter<I> {
  readonly kind: 'object';
  readonly table: I;
}

/** Another service object: a new session, or an entry of the domain. */
export function object<I>(table: I): ObjectParameter<I> {
  return { kind: 'object', table };
}
