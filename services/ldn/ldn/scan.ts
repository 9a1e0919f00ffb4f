import { decode } from '#horizon/binary/codec';
import { MAX_ADVERTISE_SIZE, MAX_NODES, NetworkInfo, ScanFlag, type ScanFilter } from '#horizon/sysmodules/ldn/types';
import type { Radio } from '../radio';

export const MAX_SCAN_RESULTS = 24;

type Compared = Pick<ScanFilter, keyof ScanFilter & keyof NetworkInfo>;

const FILTERS: [flag: number, field: (of: Compared) => unknown][] = [
  [ScanFlag.CommunicationId, (of) => of.communicationId],
  [ScanFlag.SessionId, (of) => of.sessionId],
  [ScanFlag.NetworkType, (of) => of.networkType],
  [ScanFlag.Bssid, (of) => of.bssid],
  [ScanFlag.Ssid, (of) => of.ssid.text],
  [ScanFlag.SceneId, (of) => of.sceneId],
];

/** From the air. Undefined if a guest that trusted its counts would read out of bounds. */
export function readNetworkInfo(data: Uint8Array): NetworkInfo | undefined {
  const info = decode(NetworkInfo, data);
  const isSound =
    info.advertiseSize <= MAX_ADVERTISE_SIZE && info.nodeCount <= info.maxNodes && info.maxNodes <= MAX_NODES;
  return data.length === NetworkInfo.size && isSound ? info : undefined;
}

export function matches(network: NetworkInfo, filter: ScanFilter): boolean {
  const wanted = { ...filter, networkType: filter.networkType & network.networkType };
  return FILTERS.every(([flag, field]) => !(filter.flags & flag) || field(network) === field(wanted));
}

/** In the order of their addresses, which does not depend on who answers first. */
export async function scanNetworks(radio: Radio): Promise<NetworkInfo[]> {
  const beacons = [...(await radio.scan('ldnBeacon'))].sort(([one], [other]) => one.localeCompare(other));
  return beacons.flatMap(([sender, beacon]) => {
    const info = readNetworkInfo(beacon);
    return info?.bssid === sender ? [info] : [];
  });
}
