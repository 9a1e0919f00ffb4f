// hostent and addrinfo as they travel. Numbers are big-endian; addresses and ports, which already were, are swapped
// once more and so end up little-endian.
import {
  decode,
  encode,
  encodeList,
  encodeText,
  u16,
  u16BigEndian,
  u32,
  u32BigEndian,
  u8,
} from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { AF_INET, type Address, type Endpoint } from '#horizon/sysmodules/sockets/address';

const ADDR_INFO_MAGIC = 0xbeefcafe;

const AddrInfoHeader = struct({
  magic: u32BigEndian,
  flags: u32BigEndian,
  family: u32BigEndian,
  socketType: u32BigEndian,
  protocol: u32BigEndian,
  addressSize: u32BigEndian,
});
const SwappedSockAddrIn = struct({ length: u8, family: u8, port: u16, address: u32 }, { size: 16 });
const HostEntryCounts = struct({
  aliasCount: u32BigEndian,
  family: u16BigEndian,
  addressSize: u16BigEndian,
  addressCount: u32BigEndian,
});

export interface Hints {
  flags: number;
  family: number;
  socketType: number;
  protocol: number;
}

export interface AddrInfo extends Omit<Hints, 'family'>, Endpoint {
  canonicalName: string;
}

export interface HostEntry {
  name: string;
  addresses: Address[];
}

/** No hints read as zeros. Undefined if the bytes are not hints. */
export function readHints(data: Uint8Array): Hints | undefined {
  const header = decode(AddrInfoHeader, data);
  return header.magic === ADDR_INFO_MAGIC || !data.some(Boolean) ? header : undefined;
}

export function writeAddrInfos(entries: AddrInfo[]): Uint8Array {
  const { size } = SwappedSockAddrIn;
  const parts = entries.flatMap((entry) => [
    encode(AddrInfoHeader, { ...entry, magic: ADDR_INFO_MAGIC, family: AF_INET, addressSize: size }),
    encode(SwappedSockAddrIn, { ...entry, length: size, family: AF_INET }),
    encodeText(`${entry.canonicalName}\0`),
  ]);
  return Buffer.concat([...parts, encode(u32, 0)]);
}

export function writeHostEntry({ name, addresses }: HostEntry): Uint8Array {
  const counts = { aliasCount: 0, family: AF_INET, addressSize: u32.size, addressCount: addresses.length };
  return Buffer.concat([encodeText(`${name}\0`), encode(HostEntryCounts, counts), encodeList(u32, addresses)]);
}
