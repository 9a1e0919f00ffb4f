// The rules of getaddrinfo and getnameinfo, around a look-up that the caller supplies.
import { decode } from '#horizon/binary/codec';
import {
  AF_INET,
  AF_UNSPEC,
  ANY_ADDRESS,
  formatAddress,
  LOOPBACK_ADDRESS,
  MAX_PORT,
  parseAddress,
  SockAddrIn,
  type Address,
} from '#horizon/sysmodules/sockets/address';
import { Protocol, SocketType } from '#horizon/sysmodules/sockets/constants';
import { AddrInfoFlag, GaiError, HostError, NameInfoFlag } from '#horizon/sysmodules/sockets/resolver';
import { LookupFailure, NOT_FOUND } from './errors';
import type { AddrInfo, Hints, HostEntry } from './serialization';

const KNOWN_FLAGS = Object.values(AddrInfoFlag).reduce<number>((all, flag) => all | flag, 0);
const KINDS = [
  { socketType: SocketType.Datagram, protocol: Protocol.Udp },
  { socketType: SocketType.Stream, protocol: Protocol.Tcp },
];
const SERVICES = new Map(
  Object.entries({ ftp: 21, ssh: 22, telnet: 23, smtp: 25, domain: 53, http: 80, ntp: 123, https: 443 }),
);
const NO_NAME = new LookupFailure(GaiError.NoName, HostError.HostNotFound);

function portOf(service: string, flags: number): number {
  if (/^\d*$/.test(service) && Number(service) <= MAX_PORT) return Number(service);
  if (flags & AddrInfoFlag.NumericService) throw NO_NAME;
  const port = SERVICES.get(service);
  if (port === undefined) throw new LookupFailure(GaiError.Service);
  return port;
}

export async function findAddrInfos(
  { node, service, hints }: { node: string; service: string; hints: Hints | undefined },
  lookUp: (name: string) => Promise<HostEntry>,
): Promise<AddrInfo[]> {
  if (!node && !service) throw NO_NAME;
  if (!hints) throw new LookupFailure(GaiError.BadHints);
  const { flags, family, socketType, protocol } = hints;
  if (flags & ~KNOWN_FLAGS) throw new LookupFailure(GaiError.BadFlags);
  if (family !== AF_UNSPEC && family !== AF_INET) throw new LookupFailure(GaiError.Family);
  const ofType = KINDS.filter((kind) => !socketType || kind.socketType === socketType);
  if (ofType.length === 0) throw new LookupFailure(GaiError.SocketType);
  const kinds = ofType.filter((kind) => !protocol || kind.protocol === protocol);
  if (kinds.length === 0) throw new LookupFailure(GaiError.BadHints);
  const port = portOf(service, flags);
  if (node && flags & AddrInfoFlag.NumericHost && parseAddress(node) === undefined) throw NO_NAME;

  const unnamed = { name: '', addresses: [flags & AddrInfoFlag.Passive ? ANY_ADDRESS : LOOPBACK_ADDRESS] };
  const { name, addresses } = node ? await lookUp(node) : unnamed;
  return addresses
    .flatMap((address) => kinds.map((kind) => ({ ...kind, flags, address, port })))
    .map((entry, index) => ({
      ...entry,
      canonicalName: index === 0 && flags & AddrInfoFlag.CanonicalName ? name : '',
    }));
}

export interface NameQuery {
  address: Uint8Array;
  flags: number;
  hostCapacity: number;
  serviceCapacity: number;
}

export async function findNames(
  { address: socketAddress, flags, hostCapacity, serviceCapacity }: NameQuery,
  lookUp: (address: Address) => Promise<HostEntry>,
): Promise<{ host: string; service: string }> {
  const { family, address, port } = decode(SockAddrIn, socketAddress);
  if (family !== AF_INET) throw new LookupFailure(GaiError.Family);
  if (socketAddress.length < SockAddrIn.size) throw new LookupFailure(GaiError.Fail);
  const knownService =
    flags & NameInfoFlag.NumericService ? undefined : [...SERVICES].find((entry) => entry[1] === port);
  const service = knownService?.[0] ?? String(port);

  let name: string | undefined;
  try {
    if (hostCapacity > 0 && !(flags & NameInfoFlag.NumericHost)) ({ name } = await lookUp(address));
  } catch (thrown) {
    if (thrown !== NOT_FOUND) throw thrown;
  }
  if (hostCapacity > 0 && name === undefined && flags & NameInfoFlag.NameRequired) throw NO_NAME;
  const host = (flags & NameInfoFlag.NoFqdn ? name?.split('.')[0] : name) ?? formatAddress(address);

  const overflows = (text: string, capacity: number): boolean => capacity > 0 && text.length >= capacity;
  if (overflows(host, hostCapacity) || overflows(service, serviceCapacity)) throw new LookupFailure(GaiError.Overflow);
  return { host, service };
}
