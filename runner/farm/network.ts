import { NetworkMode } from '#proto/network';

/** From the least that a guest may reach to the most. */
export const NETWORK_MODES = [NetworkMode.OFF, NetworkMode.LOCAL, NetworkMode.HOST];
export const NETWORK_NAMES = ['off', 'local', 'host'];

export function networkName(mode: NetworkMode): string {
  return NETWORK_NAMES[NETWORK_MODES.indexOf(mode)] ?? 'unknown';
}

export function networkMode(name: string): NetworkMode {
  return NETWORK_MODES[NETWORK_NAMES.indexOf(name)] ?? NetworkMode.UNSPECIFIED;
}
