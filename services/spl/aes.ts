// AES-128 in the modes of the security engine.
import { createCipheriv, createDecipheriv } from 'node:crypto';

export const BLOCK_SIZE = 16;
const ZERO_BLOCK = new Uint8Array(BLOCK_SIZE);

export function encryptBlock(key: Uint8Array, block: Uint8Array): Buffer {
  return createCipheriv('aes-128-ecb', key, null).setAutoPadding(false).update(block);
}

export function decryptBlock(key: Uint8Array, block: Uint8Array): Buffer {
  return createDecipheriv('aes-128-ecb', key, null).setAutoPadding(false).update(block);
}

export function cryptCtr(key: Uint8Array, counter: Uint8Array, data: Uint8Array): Buffer {
  return createCipheriv('aes-128-ctr', key, counter).update(data);
}

export function gmac(key: Uint8Array, iv: Uint8Array, data: Uint8Array): Buffer {
  const cipher = createCipheriv('aes-128-gcm', key, iv).setAAD(data);
  cipher.final();
  return cipher.getAuthTag();
}

/** Multiplies by x in GF(2^128). */
function double(block: Uint8Array): Uint8Array {
  const reduction = (block[0] ?? 0) & 0x80 ? 0x87 : 0;
  return block.map((byte, index) =>
    index === BLOCK_SIZE - 1 ? (byte << 1) ^ reduction : (byte << 1) | ((block[index + 1] ?? 0) >> 7),
  );
}

/** RFC 4493, which Node's crypto lacks: CBC-MAC whose last block is masked with a subkey. */
export function cmac(key: Uint8Array, data: Uint8Array): Buffer {
  const padded = new Uint8Array(Math.max(1, Math.ceil(data.length / BLOCK_SIZE)) * BLOCK_SIZE);
  padded.set(data);
  let subkey = double(encryptBlock(key, ZERO_BLOCK));
  if (data.length < padded.length) {
    padded[data.length] = 0x80;
    subkey = double(subkey);
  }
  const last = padded.subarray(-BLOCK_SIZE);
  last.set(last.map((byte, index) => byte ^ (subkey[index] ?? 0)));
  return createCipheriv('aes-128-cbc', key, ZERO_BLOCK).setAutoPadding(false).update(padded).subarray(-BLOCK_SIZE);
}
