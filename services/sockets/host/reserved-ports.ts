import { lookup } from 'node:dns/promises';
import { ANY_ADDRESS, LOOPBACK_ADDRESS, parseAddress, type Endpoint } from '#horizon/sysmodules/sockets/address';
import type { Bus } from '#mesh/bus';
import { CORES, lookUpCore } from '#mesh/subjects';
import type { AirSettings } from '#proto/network';

const DEFAULT_NATS_PORT = 4222;

/** The listeners of Atoll's own that are on this port. Cores start on demand, so they are looked up each time. */
export async function reservedEndpoints(bus: Bus, air: AirSettings | undefined, port: number): Promise<Endpoint[]> {
  const cores = await Promise.all(CORES.map((core) => bus.ask(lookUpCore(core), {})));
  const hosts = [bus.membership.natsUrl, air?.natsUrl, ...cores.map((core) => core?.address)]
    .filter((address) => address !== undefined && !address.startsWith('unix:'))
    .map((address) => new URL(address?.includes('://') ? address : `nats://${address}`))
    .filter((url) => Number(url.port || DEFAULT_NATS_PORT) === port);
  const found = await Promise.all(
    hosts.map(({ hostname }) => lookup(hostname, { family: 4, all: true }).catch(() => [])),
  );
  return found.flat().map(({ address }) => {
    const parsed = parseAddress(address) ?? ANY_ADDRESS;
    return { address: parsed === ANY_ADDRESS ? LOOPBACK_ADDRESS : parsed, port };
  });
}
