// Reads protobuf in place. Decoding a million calls into objects would take many seconds.
import { viewOf } from '#horizon/binary/codec';

const LENGTH_DELIMITED = 2;
const VARINT = 0;
/** Keeps a hash among the integers that V8 does not box. */
const HASH_MASK = 0x3fffffff;

export class DamageError extends Error {}

export class Cursor {
  position = 0;
  /** Of the latest field: its number, or where the content of a length-delimited one starts. */
  value = 0;

  readonly view: DataView;

  constructor(readonly bytes: Buffer) {
    this.view = viewOf(bytes);
  }

  /** Past the end of the bytes it reads zeros. */
  varint(): number {
    let byte = this.bytes[this.position++] ?? 0;
    if (byte <= 0x7f) return byte;
    let value = byte & 0x7f;
    for (let scale = 0x80; byte > 0x7f; scale *= 0x80) {
      byte = this.bytes[this.position++] ?? 0;
      value += (byte & 0x7f) * scale;
    }
    return value;
  }

  /** Steps over a field, and returns its number. */
  field(): number {
    const tag = this.varint();
    const value = this.varint();
    this.value = (tag & 7) === VARINT ? value : this.position;
    if ((tag & 7) === LENGTH_DELIMITED) this.position += value;
    else if ((tag & 7) !== VARINT) throw new DamageError();
    return tag >>> 3;
  }
}

/** Numbers distinct runs of bytes, from 0, without making strings of them. */
export class Interner {
  private readonly byHash = new Map<number, { id: number; copy: DataView }[]>();
  private count = 0;

  idOf({ view, bytes }: Cursor, start: number, end: number): number {
    const size = end - start;
    const wordsSize = size & ~3;
    let hash = size;
    for (let at = 0; at < wordsSize; at += 4) hash = Math.imul(hash, 31) ^ view.getInt32(start + at, true);
    for (let at = wordsSize; at < size; at++) hash = Math.imul(hash, 31) ^ view.getUint8(start + at);
    hash = (hash ^ (hash >>> 30)) & HASH_MASK;
    const candidates = this.byHash.get(hash) ?? [];
    for (const { id, copy } of candidates) {
      if (copy.byteLength !== size) continue;
      let same = 0;
      while (same < wordsSize && copy.getInt32(same, true) === view.getInt32(start + same, true)) same += 4;
      while (same < size && copy.getUint8(same) === view.getUint8(start + same)) same++;
      if (same === size) return id;
    }
    this.byHash.set(hash, [...candidates, { id: this.count, copy: viewOf(Buffer.from(bytes.subarray(start, end))) }]);
    return this.count++;
  }
}
