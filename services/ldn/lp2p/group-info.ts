import { firmware } from '#horizon/firmware';
import { Lp2pResult } from '#horizon/results/lp2p';
import { SecurityType, type GroupInfo } from '#horizon/sysmodules/ldn/lp2p';
import { Band, CHANNELS, MAX_NODES, NO_MAC } from '#horizon/sysmodules/ldn/types';
import { communicationIdFor } from '../identity';
import type { Radio } from '../radio';

const PLATFORM = 1;
const MAX_FLAG = 0x3f;
const RANDOM_SIZE = 0x10;
const MAX_NAME_LENGTH = 0x20;
const BINARY_KEY_SIZE = 0x20;
/** In place of a size, it says that the key is a WPA2 passphrase. */
const PASSPHRASE_MARK = 1;
const MIN_PASSPHRASE_LENGTH = 8;
const WPA2_FLAG = 0;
const WPA2_SINCE = firmware('11.0.0');
const UNDOCUMENTED_DEFAULT = 0x20;

export function demand(condition: unknown): asserts condition {
  if (!condition) throw Lp2pResult.InvalidArgument;
}

export function checkPlatform({ platform }: GroupInfo): void {
  demand(platform === PLATFORM);
}

function securityOf(wanted: GroupInfo, radio: Radio): number {
  const flags = wanted.flags.slice(0, wanted.flagCount);
  demand(wanted.flagCount >= 0 && wanted.flagCount <= MAX_FLAG && flags.every((flag) => flag >= 0 && flag <= MAX_FLAG));
  const type = wanted.securityType || (flags.includes(WPA2_FLAG) ? SecurityType.Wpa2 : SecurityType.Encrypted);
  if (type === SecurityType.Wpa2) {
    demand(radio.system.settings.firmware >= WPA2_SINCE && wanted.keySize === PASSPHRASE_MARK);
    demand(wanted.key.subarray(0, MIN_PASSPHRASE_LENGTH).every(Boolean));
  } else {
    // Only a development console allows plaintext.
    demand(type === SecurityType.Encrypted && wanted.keySize === BINARY_KEY_SIZE);
  }
  return type;
}

/** A name without the part that follows an underscore is given one. */
function nameOf({ serviceName }: GroupInfo, random: string): string {
  demand(/^[\w-]+$/.test(serviceName) && serviceName.length <= MAX_NAME_LENGTH);
  if (serviceName.includes('_')) return serviceName;
  demand(serviceName.includes('-'));
  return `${serviceName}_${random.toUpperCase()}`.slice(0, MAX_NAME_LENGTH);
}

/** Checks what a guest asks for, and fills in what it left to the console. */
export function completeGroupInfo(wanted: GroupInfo, radio: Radio): GroupInfo {
  checkPlatform(wanted);
  const band = wanted.band || Band.Low;
  const channels = CHANNELS.get(band) ?? [];
  const channel = wanted.channel || (channels[0] ?? 0);
  const communicationId = communicationIdFor(radio.system, wanted.communicationId, 0n);
  demand(channels.includes(channel) && communicationId !== undefined);
  demand(wanted.maxMembers >= 0 && wanted.maxMembers <= MAX_NODES && [NO_MAC, radio.mac].includes(wanted.groupId));
  const random = /[^0]/.test(wanted.random) ? wanted.random : radio.randomId(RANDOM_SIZE);
  return {
    ...wanted,
    random,
    communicationId,
    band,
    channel,
    groupId: radio.mac,
    serviceName: nameOf(wanted, random),
    securityType: securityOf(wanted, radio),
    undocumented: wanted.undocumented || UNDOCUMENTED_DEFAULT,
  };
}
