// The console's key ladder, on a root that is made up and public (docs/spl.md). A key of a real console decrypts to
// noise here. Keys leave the ladder only as access keys: sealed, for one use, under a key that lasts one run.
import { createHmac } from 'node:crypto';
import type { SeededRandom } from '#horizon/random';
import { SplResult } from '#horizon/results/spl';
import { BLOCK_SIZE, decryptBlock, encryptBlock } from './aes';

const ROOT = 'Atoll spl root 1';

/** What an access key opens. All but the last are values of bits 5 to 7 of GenerateAesKek's option. */
export const KeyUse = {
  Aes: 0,
  DeviceUniqueData: 1,
  GcKey: 2,
  EsDeviceKey: 3,
  Reencryption: 4,
  SslKey: 5,
  DrmDeviceCertKey: 6,
  Prepared: 7,
} as const;
export type KeyUse = (typeof KeyUse)[keyof typeof KeyUse];

export type EsKeyKind = 'title' | 'archive' | 'unknown2';

export interface WrappedKey {
  accessKey: Uint8Array;
  keySource: Uint8Array;
}

export interface KeyRequest {
  keySource: Uint8Array;
  generation: number;
  option: number;
}

const KEY_TYPE_RECOVERY_ONLY = 2;
const KEY_TYPE_COUNT = 4;
const SPECIFIC_KEY_COUNT = 2;
/** Between generation 0 and this one, there were no new device keys. */
const SECOND_DEVICE_GENERATION = 3;

function derive(label: string): Uint8Array {
  return createHmac('sha256', ROOT).update(label).digest().subarray(0, BLOCK_SIZE);
}

export class KeyLadder {
  private readonly seals: Uint8Array;

  constructor(
    private readonly newestGeneration: number,
    random: SeededRandom,
  ) {
    this.seals = random.bytes(Object.keys(KeyUse).length * BLOCK_SIZE);
  }

  generateKek({ keySource, generation, option }: KeyRequest): Uint8Array {
    const index = this.indexOf(generation);
    const [isDeviceUnique, keyType, use] = [option & 1, (option >>> 1) & 0xf, option >>> 5];
    const isValid =
      use < KeyUse.Prepared &&
      keyType < KEY_TYPE_COUNT &&
      keyType !== KEY_TYPE_RECOVERY_ONLY &&
      !(isDeviceUnique && index > 0 && index < SECOND_DEVICE_GENERATION);
    if (!isValid) throw SplResult.SecureMonitorInvalidArgument;
    return encryptBlock(this.sealOf(use), decryptBlock(derive(`kek/${index}/${option}`), keySource));
  }

  unwrap(use: KeyUse, { accessKey, keySource }: WrappedKey): Uint8Array {
    return decryptBlock(this.unseal(use, accessKey), keySource);
  }

  unseal(use: KeyUse, accessKey: Uint8Array): Uint8Array {
    return decryptBlock(this.sealOf(use), accessKey);
  }

  generateKey({ accessKey, keySource }: WrappedKey): Uint8Array {
    return decryptBlock(this.unwrap(KeyUse.Aes, { accessKey, keySource: derive('generate') }), keySource);
  }

  decryptKey(request: KeyRequest): Uint8Array {
    const accessKey = this.generateKek({ ...request, keySource: derive('decrypt') });
    return this.generateKey({ accessKey, keySource: request.keySource });
  }

  generateSpecificKey({ keySource, generation, option }: KeyRequest): Uint8Array {
    if (option >= SPECIFIC_KEY_COUNT) throw SplResult.SecureMonitorInvalidArgument;
    return decryptBlock(derive(`specific/${this.indexOf(generation)}`), keySource);
  }

  prepareEsKey(kind: EsKeyKind, keySource: Uint8Array, generation: number): Uint8Array {
    const key = decryptBlock(derive(`es/${kind}/${this.indexOf(generation)}`), keySource);
    return encryptBlock(this.sealOf(KeyUse.Prepared), key);
  }

  /** Clients count generations from 1, and 0 also means the first. */
  private indexOf(generation: number): number {
    const index = Math.max(generation - 1, 0);
    if (index > this.newestGeneration) throw SplResult.SecureMonitorInvalidArgument;
    return index;
  }

  private sealOf(use: number): Uint8Array {
    return this.seals.subarray(use * BLOCK_SIZE, (use + 1) * BLOCK_SIZE);
  }
}
