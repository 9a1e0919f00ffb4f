import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { SplResult } from '#horizon/results/spl';
import type { ICryptoInterface } from '#horizon/sysmodules/spl/sysmodule';
import { BLOCK_SIZE, cmac, cryptCtr } from './aes';
import type { Engine } from './aes-engines';
import { GeneralSession } from './general-session';
import { KeyUse } from './key-ladder';

type In = Inputs<typeof ICryptoInterface>;
type Out = Outputs<typeof ICryptoInterface>;

const MAX_CMAC_INPUT = 0x400;

/** Adds the AES commands. */
export class CryptoSession extends GeneralSession implements Handler<typeof ICryptoInterface> {
  generateAesKek(request: In['GenerateAesKek']): Out['GenerateAesKek'] {
    return { accessKey: this.platform.ladder.generateKek(request) };
  }

  loadAesKey(input: In['LoadAesKey']): void {
    this.engineAt(input.engine).key = this.platform.ladder.unwrap(KeyUse.Aes, input);
  }

  // This command and the next borrow an engine while they run.
  generateAesKey(wrapped: In['GenerateAesKey']): Out['GenerateAesKey'] {
    this.platform.engines.findFree();
    return { key: this.platform.ladder.generateKey(wrapped) };
  }

  decryptAesKey(request: In['DecryptAesKey']): Out['DecryptAesKey'] {
    this.platform.engines.findFree();
    return { key: this.platform.ladder.decryptKey(request) };
  }

  computeCtr({ engine, counter, input, outputCapacity }: In['ComputeCtr']): Out['ComputeCtr'] {
    const { key } = this.engineAt(engine);
    if (input.length > outputCapacity || input.length % BLOCK_SIZE !== 0) throw SplResult.InvalidBufferSize;
    return { output: cryptCtr(key, counter, input) };
  }

  computeCmac({ engine, data }: In['ComputeCmac']): Out['ComputeCmac'] {
    const { key } = this.engineAt(engine);
    if (data.length > MAX_CMAC_INPUT) throw SplResult.SecureMonitorInvalidArgument;
    return { mac: cmac(key, data) };
  }

  lockAesEngine(): Out['LockAesEngine'] {
    return { engine: this.platform.engines.lock(this) };
  }

  unlockAesEngine({ engine }: In['UnlockAesEngine']): void {
    this.platform.engines.unlock(engine, this);
  }

  getAesEngineAvailableEvent(): Out['GetAesEngineAvailableEvent'] {
    return { event: this.platform.engines.available };
  }

  dispose(): void {
    this.platform.engines.unlockAll(this);
  }

  protected engineAt(index: number): Engine {
    return this.platform.engines.get(index, this);
  }
}
