/** A system version as `major << 16 | minor << 8 | micro`, so that versions compare as numbers. */
export type Firmware = number;

export type VersionText = `${number}.${number}.${number}`;

export function firmware(text: VersionText): Firmware {
  return text.split('.').reduce((packed, part) => (packed << 8) | Number(part), 0);
}

export function firmwareParts(version: Firmware): [major: number, minor: number, micro: number] {
  return [version >> 16, (version >> 8) & 0xff, version & 0xff];
}

export function formatFirmware(version: Firmware): string {
  return firmwareParts(version).join('.');
}

export const DEFAULT_FIRMWARE = firmware('18.1.0');
