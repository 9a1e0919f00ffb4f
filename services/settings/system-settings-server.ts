import type { Value } from '#horizon/binary/codec';
import { firmwareParts, formatFirmware, type Firmware } from '#horizon/firmware';
import type { Handler } from '#horizon/ipc/interface';
import { SettingsResult } from '#horizon/results/settings';
import { LANGUAGE_CODES } from '#horizon/sysmodules/settings/languages';
import {
  PlatformRegion,
  type FirmwareVersion,
  type ISystemSettingsServer,
} from '#horizon/sysmodules/settings/system-settings';
import type { System } from '#runtime/system';
import type { PlainValues, Values } from './values';

/** The first model of the console. */
const PRODUCT_MODEL_NX = 1;
const SERIAL_DIGITS = 10;

type PlainAccessors = { [Name in keyof PlainValues as `get${Name}`]: () => { value: PlainValues[Name] } } & {
  [Name in keyof PlainValues as `set${Name}`]: (input: { value: PlainValues[Name] }) => void;
};

function plainAccessors(plain: Record<string, unknown>): PlainAccessors {
  const methods = Object.keys(plain).flatMap((name) => [
    [`get${name}`, () => ({ value: plain[name] })],
    [`set${name}`, ({ value }: { value: unknown }) => void (plain[name] = value)],
  ]);
  return Object.fromEntries(methods) as PlainAccessors;
}

function describeFirmware(version: Firmware): Value<typeof FirmwareVersion> {
  const [major, minor, micro] = firmwareParts(version);
  const displayVersion = formatFirmware(version);
  return {
    major,
    minor,
    micro,
    revisionMajor: 1,
    revisionMinor: 0,
    platform: 'NX',
    versionHash: '',
    displayVersion,
    displayTitle: `Atoll as firmware ${displayVersion}`,
  };
}

function serialNumberOf(system: System): string {
  const digits = system.createRandom('serial number').u64() % 10n ** BigInt(SERIAL_DIGITS);
  return `XAW0${String(digits).padStart(SERIAL_DIGITS, '0')}`;
}

export function systemSettingsServer(values: Values, system: System): Handler<typeof ISystemSettingsServer> {
  const version = describeFirmware(system.settings.firmware);
  return {
    ...plainAccessors(values.plain),
    setLanguageCode({ language }) {
      const code = LANGUAGE_CODES.find((candidate) => candidate === language);
      if (!code) throw SettingsResult.InvalidLanguage;
      values.language = code;
    },
    setRegionCode: ({ region }) => void (values.region = region),
    // The older command hides the revision.
    getFirmwareVersion: () => ({ version: { ...version, revisionMajor: 0 } }),
    getFirmwareVersion2: () => ({ version }),
    getDeviceTimeZoneLocationName: () => ({ name: system.settings.timezone }),
    getDebugModeFlag: () => ({ value: false }),
    getSerialNumber: () => ({ serialNumber: serialNumberOf(system) }),
    getDeviceNickName: () => ({ nickname: values.nickname }),
    setDeviceNickName: ({ nickname }) => void (values.nickname = nickname),
    getProductModel: () => ({ model: PRODUCT_MODEL_NX }),
    getPlatformRegion: () => ({ region: PlatformRegion.Global }),
  };
}
