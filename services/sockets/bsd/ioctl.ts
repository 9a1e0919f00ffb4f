import { byteArray, decode, encode, encodeList, s32, string } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { broadcastAddressOf, LOOPBACK_LINK, MTU, SockAddrIn, type Link } from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import type { Network } from '../stack/network';
import type { Socket } from '../stack/socket';
import { writeEndpoint } from './addresses';

const InterfaceRequest = struct({ name: string(16), value: byteArray(16) });
const InterfaceFlag = { Up: 0x1, Broadcast: 0x2, Loopback: 0x8, Running: 0x40, Multicast: 0x8000 } as const;

const Request = {
  FIONREAD: 0x4004667f,
  FIONBIO: 0x8004667e,
  FIONWRITE: 0x40046677,
  FIONSPACE: 0x40046676,
  SIOCATMARK: 0x40047307,
  SIOCGIFFLAGS: 0xc0206911,
  SIOCGIFADDR: 0xc0206921,
  SIOCGIFBRDADDR: 0xc0206923,
  SIOCGIFCONF: 0xc0106924,
  SIOCGIFNETMASK: 0xc0206925,
  SIOCGIFMTU: 0xc0206933,
} as const;

export interface IoctlCall {
  socket: Socket;
  network: Network;
  argument: Uint8Array;
  tableCapacity: number;
}

type Ioctl = (call: IoctlCall) => { argument: Uint8Array; table?: Uint8Array };

function interfacesOf({ internetLink, localLink }: Network): [string, Link][] {
  const links = Object.entries({ lo0: LOOPBACK_LINK, wl0: internetLink, wl1: localLink });
  return links.flatMap(([name, link]) => (link ? [[name, link]] : []));
}

const socketAddress = (address: number): Uint8Array => writeEndpoint({ address, port: 0 }, SockAddrIn.size);

function aboutSocket(read: (socket: Socket) => number): Ioctl {
  return ({ socket }) => ({ argument: encode(s32, read(socket)) });
}

function aboutInterface(read: (link: Link) => Uint8Array): Ioctl {
  return ({ network, argument }) => {
    const { name } = decode(InterfaceRequest, argument);
    const link = new Map(interfacesOf(network)).get(name);
    if (!link) throw Errno.ENXIO;
    return { argument: encode(InterfaceRequest, { name, value: read(link) }) };
  };
}

export const IOCTLS = new Map<number, Ioctl>([
  [Request.FIONREAD, aboutSocket((socket) => socket.readableSize)],
  [Request.FIONWRITE, aboutSocket((socket) => socket.unsentSize)],
  [Request.FIONSPACE, aboutSocket((socket) => Math.max(0, socket.options.sendBufferSize - socket.unsentSize))],
  // There is no urgent data, and so no mark.
  [Request.SIOCATMARK, aboutSocket(() => 0)],
  [
    Request.FIONBIO,
    ({ socket, argument }) => {
      socket.isNonBlocking = decode(s32, argument) !== 0;
      return { argument };
    },
  ],
  [Request.SIOCGIFADDR, aboutInterface(({ address }) => socketAddress(address))],
  [Request.SIOCGIFNETMASK, aboutInterface(({ mask }) => socketAddress(mask))],
  [Request.SIOCGIFBRDADDR, aboutInterface((link) => socketAddress(broadcastAddressOf(link)))],
  [Request.SIOCGIFMTU, aboutInterface(() => encode(s32, MTU))],
  [
    Request.SIOCGIFFLAGS,
    aboutInterface((link) => {
      const kind = link === LOOPBACK_LINK ? InterfaceFlag.Loopback : InterfaceFlag.Broadcast;
      return encode(s32, InterfaceFlag.Up | InterfaceFlag.Running | InterfaceFlag.Multicast | kind);
    }),
  ],
  [
    Request.SIOCGIFCONF,
    ({ network, tableCapacity }) => {
      const listed = interfacesOf(network).slice(0, Math.floor(tableCapacity / InterfaceRequest.size));
      const rows = listed.map(([name, { address }]) => ({ name, value: socketAddress(address) }));
      const table = encodeList(InterfaceRequest, rows);
      // The length comes first in struct ifconf; the pointer after it is left alone.
      return { argument: encode(s32, table.length), table };
    },
  ],
]);
