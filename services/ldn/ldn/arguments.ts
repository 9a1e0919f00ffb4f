// The checks on what a guest passes in. Each returns the value as the rest of ldn wants it.
import { firmware, type Firmware } from '#horizon/firmware';
import { LdnResult } from '#horizon/results/ldn';
import {
  Band,
  CHANNELS,
  MAX_NODES,
  SecurityMode,
  type AddressEntry,
  type NetworkConfig,
  type SecurityConfig,
} from '#horizon/sysmodules/ldn/types';
import { isLinkLocal, isOnLink } from '#horizon/sysmodules/sockets/address';
import type { System } from '#runtime/system';
import { bandOf } from '../action-frames';
import { communicationIdFor } from '../identity';
import { SUBNET_MASK } from '../local-link';

const MIN_PASSPHRASE_SIZE = 0x10;
const MAX_PASSPHRASE_SIZE = 0x40;
const MAX_VERSION = 0x7fff;
const OWN_COMMUNICATION_ID = -1n;
const DEFAULT_CHANNEL = 6;
const PACKED_CHANNELS_SINCE = firmware('20.0.0');
const CHANNEL_BITS = 10;

export function demand(condition: unknown): asserts condition {
  if (!condition) throw LdnResult.InvalidArgument;
}

export function passphraseOf({ securityMode, passphrase, passphraseSize }: SecurityConfig): Uint8Array {
  demand(securityMode <= SecurityMode.SystemDebug);
  demand(passphraseSize >= MIN_PASSPHRASE_SIZE && passphraseSize <= MAX_PASSPHRASE_SIZE);
  return passphrase.subarray(0, passphraseSize);
}

export function checkedVersion(version: number): number {
  demand(version >= 0 && version <= MAX_VERSION);
  return version;
}

export function checkedCommunicationId(system: System, wanted: bigint): bigint {
  const id = communicationIdFor(system, wanted, OWN_COMMUNICATION_ID);
  if (id === undefined) throw LdnResult.ForeignCommunicationId;
  return id;
}

export function isChannel(channel: number): boolean {
  return CHANNELS.get(bandOf(channel))?.includes(channel) ?? false;
}

export function checkedConfig(system: System, config: NetworkConfig): NetworkConfig {
  demand(config.maxNodes >= 1 && config.maxNodes <= MAX_NODES && (config.channel === 0 || isChannel(config.channel)));
  return {
    ...config,
    version: checkedVersion(config.version),
    channel: config.channel || DEFAULT_CHANNEL,
    communicationId: checkedCommunicationId(system, config.communicationId),
  };
}

/** The addresses must be different hosts of one link-local subnet. */
export function checkedAddresses(entries: AddressEntry[]): AddressEntry[] {
  const subnet = { address: entries[0]?.address ?? 0, mask: SUBNET_MASK };
  const isHost = (address: number): boolean => (address & ~SUBNET_MASK) !== 0 && ~(address | SUBNET_MASK) !== 0;
  demand(entries.length <= MAX_NODES && new Set(entries.map(({ address }) => address)).size === entries.length);
  demand(entries.every(({ address }) => isLinkLocal(address) && isOnLink(address, subnet) && isHost(address)));
  return entries;
}

export interface ChannelFields {
  band: number;
  channel: number;
}

export function readChannel({ band, channel }: ChannelFields, version: Firmware): number {
  const number = version < PACKED_CHANNELS_SINCE ? channel : band & ((1 << CHANNEL_BITS) - 1);
  demand(isChannel(number));
  return number;
}

export function writeChannel(channel: number, version: Firmware): ChannelFields {
  const band = bandOf(channel);
  if (version < PACKED_CHANNELS_SINCE) return { band, channel };
  const gigahertz = band === Band.Low ? 2 : 5;
  return { band: (gigahertz << CHANNEL_BITS) | channel, channel: 0 };
}
