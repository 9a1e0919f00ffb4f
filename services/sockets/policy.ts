// What a guest may reach outside its console. Pure functions: they decide, and touch no network.
import {
  formatEndpoint,
  isLinkLocal,
  isLoopback,
  isOnLink,
  type Endpoint,
  type Link,
} from '#horizon/sysmodules/sockets/address';
import { Errno, type SocketError } from '#horizon/sysmodules/sockets/errno';
import { NetworkMode } from '#proto/network';

export interface Refusal {
  /** One line for the user: what was refused, why, and the flag that would change it. */
  message: string;
}

export interface EndpointRefusal extends Refusal {
  errno: SocketError;
}

/** Linux takes 0.0.0.0 to mean itself, and the rest of this network names no host. */
const THIS_NETWORK: Link = { address: 0, mask: 0xff000000 };
const NINTENDO_DOMAIN = /(^|\.)nintendo(switch|wifi|network|-europe)?(\.(com?|net?))?\.[a-z]+$/;

/** `reserved` are the listeners of Atoll's own. */
export function checkEndpoint(
  mode: NetworkMode,
  target: Endpoint,
  reserved: readonly Endpoint[] = [],
): EndpointRefusal | undefined {
  const refuse = (errno: SocketError, why: string) => ({ errno, message: `${formatEndpoint(target)}: ${why}` });
  const { address, port } = target;
  if (isLinkLocal(address)) return refuse(Errno.EHOSTUNREACH, 'link-local addresses are reached only over ldn');
  if (isOnLink(address, THIS_NETWORK)) return refuse(Errno.EHOSTUNREACH, 'that address names no host');
  const isSameHost = (other: Endpoint) =>
    other.address === address || (isLoopback(other.address) && isLoopback(address));
  if (reserved.some((other) => other.port === port && isSameHost(other))) {
    return refuse(Errno.ECONNREFUSED, 'that port is part of Atoll');
  }
  if (isLoopback(address)) {
    if (mode !== NetworkMode.OFF) return undefined;
    return refuse(Errno.ECONNREFUSED, "the console is offline; --net local reaches the host's loopback");
  }
  return mode === NetworkMode.HOST ? undefined : refuse(Errno.ENETUNREACH, '--net host reaches other hosts');
}

/** For a normalized name other than localhost. `isListed` says whether --resolve gave it an address. */
export function checkName(mode: NetworkMode, name: string, isListed: boolean): Refusal | undefined {
  const refuse = (why: string) => ({ message: `${name}: ${why}` });
  if (NINTENDO_DOMAIN.test(name)) return refuse("Nintendo's domains are never resolved");
  if (mode === NetworkMode.HOST || (isListed && mode !== NetworkMode.OFF)) return undefined;
  if (isListed) return refuse('the console is offline; --net local resolves it');
  if (mode === NetworkMode.OFF) return refuse('the console is offline; --net host resolves it');
  return refuse(`--resolve ${name}=IP or --net host resolves it`);
}
