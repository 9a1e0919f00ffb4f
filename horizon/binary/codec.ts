// Little-endian C layouts, declared once and then read, written and measured from that declaration.
import { allocate } from './slab';

export interface Codec<T> {
  readonly kind: 'data';
  readonly size: number;
  readonly alignment: number;
  read(view: DataView, offset: number): T;
  write(view: DataView, offset: number, value: T): void;
}

/** The TypeScript type of what a codec holds. */
export type Value<C> = C extends Codec<infer T> ? T : never;

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

export function viewOf(data: Uint8Array): DataView {
  return new DataView(data.buffer, data.byteOffset, data.byteLength);
}

/** Reads a value. Bytes past the end of `data` count as zero, so that a short guest buffer cannot throw. */
export function decode<T>(codec: Codec<T>, data: Uint8Array, offset = 0): T {
  if (offset + codec.size <= data.length) return codec.read(viewOf(data), offset);
  const padded = allocate(codec.size);
  padded.set(data.subarray(offset));
  return codec.read(viewOf(padded), 0);
}

export function encode<T>(codec: Codec<T>, value: T): Uint8Array {
  const data = allocate(codec.size);
  codec.write(viewOf(data), 0, value);
  return data;
}

/** The value whose bytes are all zero; spread it to fill in a few fields of a large struct. */
export function zeroed<T>(codec: Codec<T>): T {
  return decode(codec, new Uint8Array());
}

/** Reads as many whole elements as `data` holds. */
export function decodeList<T>(element: Codec<T>, data: Uint8Array): T[] {
  if (data.length < element.size) return [];
  return decode(array(element, Math.floor(data.length / element.size)), data);
}

export function encodeList<T>(element: Codec<T>, values: readonly T[]): Uint8Array {
  return encode(array(element, values.length), values as T[]);
}

function scalar<T>(size: number, read: Codec<T>['read'], write: Codec<T>['write']): Codec<T> {
  return { kind: 'data', size, alignment: size, read, write };
}

/** The same layout, seen as another type. */
export function converted<A, B>(codec: Codec<A>, from: (stored: A) => B, to: (value: B) => A): Codec<B> {
  return {
    ...codec,
    read: (view, offset) => from(codec.read(view, offset)),
    write: (view, offset, value) => codec.write(view, offset, to(value)),
  };
}

type NumberType = 'Uint8' | 'Int8' | 'Uint16' | 'Int16' | 'Uint32' | 'Int32' | 'Float32' | 'Float64';

function number(size: number, type: NumberType, littleEndian = true): Codec<number> {
  const get: (offset: number, littleEndian: boolean) => number = DataView.prototype[`get${type}`];
  const set: (offset: number, value: number, littleEndian: boolean) => void = DataView.prototype[`set${type}`];
  return scalar(
    size,
    (view, offset) => get.call(view, offset, littleEndian),
    (view, offset, value) => set.call(view, offset, value, littleEndian),
  );
}

export const u8 = number(1, 'Uint8');
export const s8 = number(1, 'Int8');
export const u16 = number(2, 'Uint16');
export const s16 = number(2, 'Int16');
export const u32 = number(4, 'Uint32');
export const s32 = number(4, 'Int32');
export const f32 = number(4, 'Float32');
export const f64 = number(8, 'Float64');
export const u16BigEndian = number(2, 'Uint16', false);
export const u32BigEndian = number(4, 'Uint32', false);
export const bool = converted(u8, Boolean, Number);

export const u64 = scalar<bigint>(
  8,
  (view, offset) => view.getBigUint64(offset, true),
  (view, offset, value) => view.setBigUint64(offset, value, true),
);
export const s64 = converted(u64, (stored) => BigInt.asIntN(64, stored), BigInt);

const WORD = 2 ** 32;

function wideNumber(high: Codec<number>): Codec<number> {
  return scalar(
    8,
    (view, offset) => high.read(view, offset + 4) * WORD + view.getUint32(offset, true),
    (view, offset, value) => {
      view.setUint32(offset, value, true);
      view.setUint32(offset + 4, Math.floor(value / WORD), true);
    },
  );
}

/** For sizes, offsets and addresses: exact up to 2^53, and beyond that still too large for any range check. */
export const u64Number = wideNumber(u32);
export const s64Number = wideNumber(s32);

function bytesAt(view: DataView, offset: number, size: number): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset + offset, size);
}

/** A fixed run of bytes. A shorter value is padded with zeros, a longer one cut. */
export function byteArray(size: number, alignment = 1): Codec<Uint8Array> {
  return {
    kind: 'data',
    size,
    alignment,
    read: (view, offset) => bytesAt(view, offset, size).slice(),
    write: (view, offset, value) => bytesAt(view, offset, size).fill(0).set(value.subarray(0, size)),
  };
}

const textDecoder = new TextDecoder('utf-8', { ignoreBOM: true });
const textEncoder = new TextEncoder();

/** UTF-8 up to the first zero byte. */
export function decodeText(data: Uint8Array): string {
  const end = data.indexOf(0);
  return textDecoder.decode(end < 0 ? data : data.subarray(0, end));
}

export function encodeText(text: string): Uint8Array {
  return textEncoder.encode(text);
}

/** `char[size]`. A value that fills it has no terminator, and a longer one is cut between characters. */
export function string(size: number, alignment = 1): Codec<string> {
  return {
    kind: 'data',
    size,
    alignment,
    read: (view, offset) => decodeText(bytesAt(view, offset, size)),
    write: (view, offset, value) => void textEncoder.encodeInto(value, bytesAt(view, offset, size).fill(0)),
  };
}

/** A fixed array. Elements that the value lacks are left as they are. */
export function array<T>(element: Codec<T>, length: number): Codec<T[]> {
  return {
    kind: 'data',
    size: element.size * length,
    alignment: element.alignment,
    read: (view, offset) => Array.from({ length }, (_, index) => element.read(view, offset + index * element.size)),
    write(view, offset, values) {
      values.slice(0, length).forEach((value, index) => element.write(view, offset + index * element.size, value));
    },
  };
}

/** Bytes that nobody reads. Name such a field with a leading underscore, which keeps it out of the value. */
export function padding(size: number): Codec<undefined> {
  return { kind: 'data', size, alignment: 1, read: () => undefined, write: () => undefined };
}
