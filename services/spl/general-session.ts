import { firmware } from '#horizon/firmware';
import type { Inputs, Outputs } from '#horizon/ipc/interface';
import { SplResult } from '#horizon/results/spl';
import type { IGeneralInterface } from '#horizon/sysmodules/spl/sysmodule';
import { ConfigItem, HARDWARE_STATE_DEVELOPMENT } from './config';
import type { Platform } from './platform';
import { modularPower, RSA_SIZE, toBlock, toNumber } from './rsa';

type In = Inputs<typeof IGeneralInterface>;
type Out = Outputs<typeof IGeneralInterface>;

const WORD_SIZE = 4;

/** The commands that every port has. */
export class GeneralSession {
  constructor(protected readonly platform: Platform) {}

  getConfig({ item }: In['GetConfig']): Out['GetConfig'] {
    return { value: this.platform.config.get(item) };
  }

  setConfig({ item, value }: In['SetConfig']): void {
    if (item === ConfigItem.ExosphereNeedsReboot || item === ConfigItem.ExosphereNeedsShutdown) {
      this.platform.system.reportUnimplemented('spl: rebooting or shutting down the console');
      throw SplResult.SecureMonitorNotSupported;
    }
    this.platform.config.set(item, value);
  }

  isDevelopment(): Out['IsDevelopment'] {
    return { isDevelopment: this.platform.config.get(ConfigItem.HardwareState) === HARDWARE_STATE_DEVELOPMENT };
  }

  modularExponentiate(input: In['ModularExponentiate']): Out['ModularExponentiate'] {
    const power = modularPower(toNumber(input.base), toNumber(input.exponent), toNumber(input.modulus));
    if (input.exponent.length % WORD_SIZE !== 0 || input.powerCapacity !== RSA_SIZE) {
      throw SplResult.SecureMonitorInvalidArgument;
    }
    return { power: toBlock(power) };
  }

  generateRandomBytes({ dataCapacity }: In['GenerateRandomBytes']): Out['GenerateRandomBytes'] {
    return { data: this.platform.random.bytes(dataCapacity) };
  }

  setBootReason({ reason }: In['SetBootReason']): void {
    if (this.isBootReasonGuarded && this.platform.bootReason !== undefined) {
      throw SplResult.BootReasonAlreadyInitialized;
    }
    this.platform.bootReason = reason;
  }

  getBootReason(): Out['GetBootReason'] {
    const reason = this.platform.bootReason;
    if (!this.isBootReasonGuarded) return { reason: reason ?? 0 };
    if (reason === undefined) throw SplResult.BootReasonNotInitialized;
    this.platform.bootReason = undefined;
    return { reason };
  }

  /** From 4.0.0 on, the value is handed over once. */
  private get isBootReasonGuarded(): boolean {
    return this.platform.system.settings.firmware >= firmware('4.0.0');
  }
}
