// The private keys that clients import, and can then use but never read.
import { SplResult } from '#horizon/results/spl';
import { KeyUse } from './key-ladder';
import { modularPower, RSA_SIZE, toBlock, toNumber } from './rsa';

const PUBLIC_EXPONENT = 65537n;
const PROBE = toNumber(new Uint8Array(RSA_SIZE).fill(0x44));

interface StoredKey {
  exponent: bigint;
  modulus?: bigint;
}

export class RsaKeyStore {
  private readonly keys = new Map<KeyUse, StoredKey>();

  /** `data` is the private exponent, and for es's two keys the modulus after it. */
  import(use: KeyUse, data: Uint8Array): void {
    const hasModulus = use === KeyUse.EsDeviceKey || use === KeyUse.DrmDeviceCertKey;
    if (data.length < (hasModulus ? 2 : 1) * RSA_SIZE) throw SplResult.SecureMonitorInvalidArgument;
    const key: StoredKey = { exponent: toNumber(data.subarray(0, RSA_SIZE)) };
    if (hasModulus) key.modulus = toNumber(data.subarray(RSA_SIZE, 2 * RSA_SIZE));
    this.keys.set(use, key);
  }

  /** A key keeps the first modulus that proves to belong to it, so that a chosen one cannot reveal the exponent. */
  exponentiate(use: KeyUse, input: { base: Uint8Array; modulus: Uint8Array }): Uint8Array {
    const [base, offered] = [toNumber(input.base), toNumber(input.modulus)];
    const key = this.keys.get(use);
    if (!key && use === KeyUse.EsDeviceKey) throw SplResult.SecureMonitorNotInitialized;
    if (key && key.modulus === undefined) {
      const encrypted = modularPower(PROBE, PUBLIC_EXPONENT, offered);
      if (modularPower(encrypted, key.exponent, offered) === PROBE) key.modulus = offered;
    }
    if (key?.modulus === undefined) throw SplResult.SecureMonitorInvalidArgument;
    return toBlock(modularPower(base, key.exponent, key.modulus));
  }
}
