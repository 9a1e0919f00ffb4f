// A key comes from the run's seed, like all of the console's randomness: it is repeatable, and no secret.
import { checkPrimeSync, webcrypto, type JsonWebKey } from 'node:crypto';
import type { SeededRandom } from '#horizon/random';
import { SslResult } from '#horizon/results/ssl';
import type { KeyAndCertParams } from '#horizon/sysmodules/ssl/types';
import { loadX509 } from './x509';

const MIN_KEY_BITS = 1024;
const MAX_KEY_BITS = 4096;
const MAX_COMMON_NAME_LENGTH = 0x3f;
const VALIDITY_MS = 30 * 24 * 60 * 60 * 1000;
const ALGORITHM = { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' };

/** 0 if there is none. */
function inverse(value: bigint, modulus: bigint): bigint {
  let [remainder, nextRemainder, factor, nextFactor] = [modulus, value % modulus, 0n, 1n];
  while (nextRemainder > 0n) {
    const quotient = remainder / nextRemainder;
    [remainder, nextRemainder] = [nextRemainder, remainder - quotient * nextRemainder];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return remainder === 1n ? (factor + modulus) % modulus : 0n;
}

function findPrime(bits: number, exponent: bigint, random: SeededRandom): bigint {
  for (;;) {
    // With the top two bits set in both primes, their product has the full length.
    const drawn = BigInt(`0x${Buffer.from(random.bytes(bits / 8)).toString('hex')}`);
    const candidate = drawn | (3n << BigInt(bits - 2)) | 1n;
    if (inverse(exponent, candidate - 1n) !== 0n && checkPrimeSync(candidate)) return candidate;
  }
}

function toJwk(numbers: Record<string, bigint>): JsonWebKey {
  const entries = Object.entries(numbers).map(([name, value]) => {
    const hex = value.toString(16);
    return [name, Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex').toString('base64url')];
  });
  return { kty: 'RSA', ...(Object.fromEntries(entries) as JsonWebKey) };
}

/** A self-signed certificate and its PKCS#8 key, both in DER. */
export async function generateIdentity(
  { version, keyBits, publicExponent, commonName, commonNameLength }: KeyAndCertParams,
  random: SeededRandom,
  dateMs: number,
): Promise<{ certificate: Uint8Array; key: Uint8Array }> {
  const isKeyValid = keyBits >= MIN_KEY_BITS && keyBits <= MAX_KEY_BITS && keyBits % 16 === 0;
  const isNameValid = commonName !== '' && commonNameLength > 0 && commonNameLength <= MAX_COMMON_NAME_LENGTH;
  const isExponentValid = publicExponent > 1 && publicExponent % 2 === 1;
  if (version !== 1 || !isKeyValid || !isNameValid || !isExponentValid) throw SslResult.InvalidArgument;

  const e = BigInt(publicExponent);
  const [p, q] = [findPrime(keyBits / 2, e, random), findPrime(keyBits / 2, e, random)];
  const serialNumber = `01${Buffer.from(random.bytes(8)).toString('hex')}`;
  const [n, d] = [p * q, inverse(e, (p - 1n) * (q - 1n))];
  const secret = toJwk({ n, e, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: inverse(q, p) });
  const { subtle } = webcrypto;
  const privateKey = await subtle.importKey('jwk', secret, ALGORITHM, true, ['sign']);
  const publicKey = await subtle.importKey('jwk', toJwk({ n, e }), ALGORITHM, true, ['verify']);

  const { Name, X509CertificateGenerator } = await loadX509();
  const { rawData } = await X509CertificateGenerator.createSelfSigned({
    serialNumber,
    name: new Name([{ CN: [{ utf8String: commonName.slice(0, commonNameLength) }] }]),
    notBefore: new Date(dateMs),
    notAfter: new Date(dateMs + VALIDITY_MS),
    signingAlgorithm: ALGORITHM,
    keys: { privateKey, publicKey },
  });
  return { certificate: new Uint8Array(rawData), key: new Uint8Array(await subtle.exportKey('pkcs8', privateKey)) };
}
