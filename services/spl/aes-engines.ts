import { SplResult } from '#horizon/results/spl';
import type { Event } from '#runtime/handles';
import { BLOCK_SIZE } from './aes';

const ENGINE_COUNT = 4;

export interface Engine {
  owner?: object;
  key: Uint8Array;
}

function blankEngine(): Engine {
  return { key: new Uint8Array(BLOCK_SIZE) };
}

/** The AES engines that sessions take turns at. */
export class AesEngines {
  private readonly engines = Array.from({ length: ENGINE_COUNT }, blankEngine);

  /** `available` is cleared when somebody finds every engine locked. Firmware 1.0.0 has no locks. */
  constructor(
    readonly available: Event,
    private readonly hasLocks: boolean,
  ) {
    available.signal();
  }

  findFree(): number {
    const index = this.engines.findIndex(({ owner }) => !owner);
    if (index >= 0) return index;
    this.available.clear();
    throw SplResult.NoAvailableKeySlot;
  }

  lock(owner: object): number {
    const index = this.findFree();
    this.engines[index] = { ...blankEngine(), owner };
    return index;
  }

  get(index: number, owner: object): Engine {
    const engine = this.engines[index];
    if (!engine || (this.hasLocks && engine.owner !== owner)) throw SplResult.InvalidKeySlot;
    return engine;
  }

  unlock(index: number, owner: object): void {
    this.get(index, owner);
    this.engines[index] = blankEngine();
    this.available.signal();
  }

  unlockAll(owner: object): void {
    this.engines.forEach((engine, index) => engine.owner === owner && this.unlock(index, owner));
  }
}
