// Reads protobuf in place. Decoding a million calls into objects would take many seconds.

const LENGTH_DELIMITED = 2;
const VARINT = 0;
/** Candidates are compared whole, so a hash of some of their bytes will do. */
const HASH_STRIDE = 4;

export class DamageError extends Error {}

export class Cursor {
  position = 0;
  /** Of the latest field: its number, or where the content of a length-delimited one starts. */
  value = 0;

  constructor(public bytes: Uint8Array) {}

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

/** Numbers the distinct runs of bytes in one buffer, from 0, without making strings of them. */
export class Interner {
  private readonly byHash = new Map<number, { id: number; start: number; size: number }[]>();
  private count = 0;

  idOf(bytes: Uint8Array, start: number, end: number): number {
    const size = end - start;
    let hash = size;
    for (let at = end - 1; at >= start; at -= HASH_STRIDE) hash = (hash * 31 + (bytes[at] ?? 0)) & 0xffffff;
    const candidates = this.byHash.get(hash) ?? [];
    for (const candidate of candidates) {
      let same = 0;
      while (same < size && bytes[candidate.start + same] === bytes[start + same]) same++;
      if (same === size && size === candidate.size) return candidate.id;
    }
    this.byHash.set(hash, [...candidates, { id: this.count, start, size }]);
    return this.count++;
  }
}
