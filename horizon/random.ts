import { createCipheriv, createHash, type Cipher } from 'node:crypto';

/** A repeatable stream of random bytes. Streams of one seed are independent if their purposes differ. */
export class SeededRandom {
  private readonly keystream: Cipher;

  constructor(seed: number, purpose: string) {
    const key = createHash('sha256').update(`${seed}/${purpose}`).digest();
    this.keystream = createCipheriv('aes-256-ctr', key, new Uint8Array(16));
  }

  bytes(count: number): Uint8Array {
    return this.keystream.update(new Uint8Array(count));
  }

  u64(): bigint {
    return this.keystream.update(new Uint8Array(8)).readBigUInt64LE();
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return Number(this.u64() >> 11n) / 2 ** 53;
  }
}
