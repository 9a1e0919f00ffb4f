// RSA-2048 on bare big-endian numbers. Node's crypto wants whole, valid keys, which a guest need not give.
import { createHash } from 'node:crypto';
import { SplResult } from '#horizon/results/spl';

export const RSA_SIZE = 0x100;
export const DIGEST_SIZE = 32;

export function toNumber(data: Uint8Array): bigint {
  if (data.length > RSA_SIZE) throw SplResult.InvalidBufferSize;
  return BigInt(`0x0${Buffer.from(data).toString('hex')}`);
}

export function toBlock(value: bigint): Buffer {
  return Buffer.from(value.toString(16).padStart(2 * RSA_SIZE, '0'), 'hex');
}

export function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint {
  if (modulus === 0n) throw SplResult.SecureMonitorInvalidArgument;
  let power = 1n;
  for (const bit of exponent.toString(2)) {
    power = (power * power) % modulus;
    if (bit === '1') power = (power * base) % modulus;
  }
  return power;
}

/** Removes an MGF1 mask. */
function unmask(masked: Uint8Array, seed: Uint8Array): Uint8Array {
  const mask = Buffer.concat(
    Array.from({ length: Math.ceil(masked.length / DIGEST_SIZE) }, (_, counter) =>
      createHash('sha256')
        .update(seed)
        .update(Uint8Array.of(0, 0, 0, counter))
        .digest(),
    ),
  );
  return masked.map((byte, index) => byte ^ mask.readUInt8(index));
}

/** The message in a block padded by OAEP with SHA-256, if the padding is right. */
export function decodeOaep(block: Uint8Array, labelDigest: Uint8Array): Uint8Array | undefined {
  const maskedBody = block.subarray(1 + DIGEST_SIZE);
  const body = unmask(maskedBody, unmask(block.subarray(1, 1 + DIGEST_SIZE), maskedBody));
  const separator = body.findIndex((byte, index) => index >= DIGEST_SIZE && byte !== 0);
  const hasLabel = Buffer.compare(body.subarray(0, DIGEST_SIZE), labelDigest) === 0;
  return block[0] === 0 && hasLabel && body[separator] === 1 ? body.subarray(separator + 1) : undefined;
}
