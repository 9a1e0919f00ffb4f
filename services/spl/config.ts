// What GetConfig tells of the machine: a retail console of the first model, which runs Atmosphère.
import { firmware, type Firmware, type VersionText } from '#horizon/firmware';
import { SplResult } from '#horizon/results/spl';

export const ConfigItem = {
  DisableProgramVerification: 1,
  DramId: 2,
  SecurityEngineInterruptNumber: 3,
  FuseVersion: 4,
  HardwareType: 5,
  HardwareState: 6,
  IsRecoveryBoot: 7,
  DeviceId: 8,
  BootReason: 9,
  MemoryMode: 10,
  IsDevelopmentFunctionEnabled: 11,
  KernelConfiguration: 12,
  IsChargerHiZModeEnabled: 13,
  RetailInteractiveDisplayState: 14,
  RegulatorType: 15,
  DeviceUniqueKeyGeneration: 16,
  Package2Hash: 17,
  ExosphereApiVersion: 65000,
  ExosphereNeedsReboot: 65001,
  ExosphereNeedsShutdown: 65002,
  ExosphereGitCommitHash: 65003,
  ExosphereHasRcmBugPatch: 65004,
  ExosphereBlankProdInfo: 65005,
  ExosphereAllowCalWrites: 65006,
  ExosphereEmummcType: 65007,
  ExosphereForceEnableUsb30: 65010,
  ExosphereSupportedHosVersion: 65011,
} as const;

/** "ATOLL" in ASCII. */
export const DEVICE_ID = 0x41544f4c4cn;
export const HARDWARE_STATE_DEVELOPMENT = 0n;

const HARDWARE_STATE_PRODUCTION = 1;
const SECURITY_ENGINE_INTERRUPT = 44;
const BOOT_REASON_POWER_BUTTON = 2;
const MEMORY_MODE_4_GB = 1;
const USER_EXCEPTION_HANDLERS = 1 << 1;
const ATMOSPHERE_VERSION = firmware('1.7.1');

// prettier-ignore
const NEW_KEY_GENERATION_IN: VersionText[] = [
  '3.0.0', '3.0.1', '4.0.0', '5.0.0', '6.0.0', '6.2.0', '7.0.0', '8.1.0', '9.0.0', '9.1.0', '12.1.0', '13.0.0',
  '14.0.0', '15.0.0', '16.0.0', '17.0.0', '18.0.0', '19.0.0', '20.0.0', '21.0.0', '22.0.0',
];
// prettier-ignore
const FUSE_BURNT_IN: VersionText[] = [
  '1.0.0', '2.0.0', '3.0.0', '3.0.2', '4.0.0', '5.0.0', '6.0.0', '6.2.0', '7.0.0', '8.1.0', '9.0.0', '9.1.0', '10.0.0',
  '11.0.0', '12.0.2', '13.2.1', '15.0.0', '16.0.0', '17.0.0', '19.0.0', '20.0.0', '21.0.0', '22.0.0',
];

function countReached(versions: VersionText[], version: Firmware): number {
  return versions.filter((text) => firmware(text) <= version).length;
}

export function newestKeyGeneration(version: Firmware): number {
  return countReached(NEW_KEY_GENERATION_IN, version);
}

export class Config {
  private readonly values = new Map<number, bigint | number>(Object.values(ConfigItem).map((item) => [item, 0]));

  constructor(version: Firmware) {
    const targetFirmware = BigInt(version) << 8n;
    const keyGeneration = BigInt(newestKeyGeneration(version));
    this.values
      .set(ConfigItem.SecurityEngineInterruptNumber, SECURITY_ENGINE_INTERRUPT)
      .set(ConfigItem.FuseVersion, countReached(FUSE_BURNT_IN, version))
      .set(ConfigItem.HardwareState, HARDWARE_STATE_PRODUCTION)
      .set(ConfigItem.DeviceId, DEVICE_ID)
      .set(ConfigItem.BootReason, BOOT_REASON_POWER_BUTTON)
      .set(ConfigItem.MemoryMode, MEMORY_MODE_4_GB)
      .set(ConfigItem.KernelConfiguration, USER_EXCEPTION_HANDLERS)
      .set(
        ConfigItem.ExosphereApiVersion,
        (BigInt(ATMOSPHERE_VERSION) << 40n) | (keyGeneration << 32n) | targetFirmware,
      )
      .set(ConfigItem.ExosphereSupportedHosVersion, targetFirmware);
    if (version >= firmware('4.0.0')) this.values.delete(ConfigItem.BootReason);
  }

  get(item: number): bigint {
    // The hash does not fit the answer, and has a command of its own.
    if (item === ConfigItem.Package2Hash) throw SplResult.InvalidArgument;
    const value = this.values.get(item);
    if (value === undefined) throw SplResult.SecureMonitorInvalidArgument;
    return BigInt(value);
  }

  set(item: number, value: bigint): void {
    if (item !== ConfigItem.IsChargerHiZModeEnabled) throw SplResult.SecureMonitorInvalidArgument;
    this.values.set(item, Number(value !== 0n));
  }
}
