// IPv4, which is all that the console's sockets speak.
import { u16BigEndian, u32BigEndian, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';

/** As a number: 127.0.0.1 is 0x7f000001. */
export type Address = number;

export interface Endpoint {
  address: Address;
  port: number;
}

/** A network interface's place in its subnet. */
export interface Link {
  address: Address;
  mask: Address;
}

export const ANY_ADDRESS: Address = 0;
export const LOOPBACK_ADDRESS: Address = 0x7f000001;
export const BROADCAST_ADDRESS: Address = 0xffffffff;
export const NO_ENDPOINT: Endpoint = { address: ANY_ADDRESS, port: 0 };
export const MAX_PORT = 0xffff;
export const MTU = 1500;

/** What the console's router gives it. 192.0.2.0/24 is reserved for documentation, so it hides no real host. */
export const DEFAULT_LEASE = { address: 0xc0000202, mask: 0xffffff00, gateway: 0xc0000201 } as const;

export const LOOPBACK_LINK: Link = { address: LOOPBACK_ADDRESS, mask: 0xff000000 };
const LINK_LOCAL: Link = { address: 0xa9fe0000, mask: 0xffff0000 };
const MULTICAST: Link = { address: 0xe0000000, mask: 0xf0000000 };

export const AF_UNSPEC = 0;
export const AF_INET = 2;

export const SockAddrIn = struct({ length: u8, family: u8, port: u16BigEndian, address: u32BigEndian }, { size: 16 });

/** Takes four decimal numbers and no other form. */
export function parseAddress(text: string): Address | undefined {
  const parts = text.split('.');
  const isValid = parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256);
  return isValid ? parts.reduce((address, part) => address * 256 + Number(part), 0) : undefined;
}

export function formatAddress(address: Address): string {
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff).join('.');
}

export function formatEndpoint({ address, port }: Endpoint): string {
  return `${formatAddress(address)}:${port}`;
}

export function isOnLink(address: Address, link: Link): boolean {
  return ((address ^ link.address) & link.mask) === 0;
}

export function broadcastAddressOf({ address, mask }: Link): Address {
  return (address | ~mask) >>> 0;
}

export function isLoopback(address: Address): boolean {
  return isOnLink(address, LOOPBACK_LINK);
}

export function isLinkLocal(address: Address): boolean {
  return isOnLink(address, LINK_LOCAL);
}

export function isMulticast(address: Address): boolean {
  return isOnLink(address, MULTICAST);
}
