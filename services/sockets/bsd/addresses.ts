import { decode, encode } from '#horizon/binary/codec';
import { AF_INET, AF_UNSPEC, SockAddrIn, type Endpoint } from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';

export function readEndpoint(data: Uint8Array): Endpoint {
  if (data.length < SockAddrIn.size) throw Errno.EINVAL;
  const { family, address, port } = decode(SockAddrIn, data);
  // FreeBSD forgives the old programs that leave the family out.
  if (family !== AF_INET && family !== AF_UNSPEC) throw Errno.EAFNOSUPPORT;
  return { address, port };
}

/** Cut to the room that the caller has, and empty without an endpoint. */
export function writeEndpoint(endpoint: Endpoint | undefined, capacity: number): Uint8Array {
  if (!endpoint) return new Uint8Array();
  return encode(SockAddrIn, { length: SockAddrIn.size, family: AF_INET, ...endpoint }).subarray(0, capacity);
}
