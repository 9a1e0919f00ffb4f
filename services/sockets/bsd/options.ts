// getsockopt and setsockopt, as a table.
import { decode, encode, s32, u32BigEndian, type Codec } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { isMulticast } from '#horizon/sysmodules/sockets/address';
import { TimeVal } from '#horizon/sysmodules/sockets/bsd';
import { Protocol, SOL_SOCKET } from '#horizon/sysmodules/sockets/constants';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { MICROSECOND, SECOND } from '#horizon/time';
import { MAX_BUFFER_SIZE, type Socket, type SocketOptions } from '../stack/socket';
import { TcpSocket } from '../stack/tcp-socket';
import { UdpSocket } from '../stack/udp-socket';
import { durationOf } from './polling';

const MAX_GROUPS = 32;
const Linger = struct({ isOn: s32, seconds: s32 });
const Membership = struct({ group: u32BigEndian, _interface: u32BigEndian });

interface Option {
  id: number;
  get?(socket: Socket): Uint8Array;
  set?(socket: Socket, value: Uint8Array): void;
}

type OptionOfType<T> = {
  [Name in keyof SocketOptions]: SocketOptions[Name] extends T ? Name : never;
}[keyof SocketOptions];

function parse<T>(codec: Codec<T>, value: Uint8Array): T {
  if (value.length < codec.size) throw Errno.EINVAL;
  return decode(codec, value);
}

/** The multicast options take a single byte too. */
function parseInteger(value: Uint8Array, mayBeByte: boolean): number {
  return mayBeByte && value.length === 1 ? decode(s32, value) : parse(s32, value);
}

function readOnly(id: number, read: (socket: Socket) => number): Option {
  return { id, get: (socket) => encode(s32, read(socket)) };
}

/** FreeBSD reads a socket's flag back as its bit, which is its id. */
function flag(id: number, name: OptionOfType<boolean>, { on = id, mayBeByte = false } = {}): Option {
  return {
    ...readOnly(id, ({ options }) => (options[name] ? on : 0)),
    set: ({ options }, value) => (options[name] = parseInteger(value, mayBeByte) !== 0),
  };
}

function size(id: number, name: OptionOfType<number>): Option {
  return {
    ...readOnly(id, ({ options }) => options[name]),
    set({ options }, value) {
      const wanted = parse(s32, value);
      if (wanted < 1) throw Errno.EINVAL;
      if (wanted > MAX_BUFFER_SIZE) throw Errno.ENOBUFS;
      options[name] = wanted;
    },
  };
}

function timeout(id: number, direction: 'send' | 'receive'): Option {
  return {
    id,
    get({ timeoutsNs: { [direction]: ns } }) {
      return encode(TimeVal, { seconds: Math.floor(ns / SECOND), microseconds: (ns % SECOND) / MICROSECOND });
    },
    set({ timeoutsNs }, value) {
      const ns = durationOf(parse(TimeVal, value));
      if (ns === undefined) throw Errno.EDOM;
      timeoutsNs[direction] = ns;
    },
  };
}

/** An option that shapes packets, of which there are none here. */
function inert(id: number, initial = 0, mayBeByte = false): Option {
  const option: Option = {
    ...readOnly(id, ({ inertOptions }) => inertOptions.get(option) ?? initial),
    set: ({ inertOptions }, value) => inertOptions.set(option, parseInteger(value, mayBeByte)),
  };
  return option;
}

function membership(id: number, change: (groups: Set<number>, group: number) => void): Option {
  return {
    id,
    set(socket, value) {
      const { group } = parse(Membership, value);
      if (!(socket instanceof UdpSocket) || !isMulticast(group)) throw Errno.EINVAL;
      change(socket.groups, group);
    },
  };
}

const listenerOf = (socket: Socket) =>
  socket instanceof TcpSocket && socket.backlog !== undefined ? socket : undefined;

const SOCKET_OPTIONS = {
  SO_DEBUG: inert(0x1),
  SO_ACCEPTCONN: readOnly(0x2, (socket) => (listenerOf(socket) ? 0x2 : 0)),
  SO_REUSEADDR: flag(0x4, 'reusesAddress'),
  SO_KEEPALIVE: inert(0x8),
  SO_DONTROUTE: inert(0x10),
  SO_BROADCAST: flag(0x20, 'allowsBroadcast'),
  SO_LINGER: {
    id: 0x80,
    get: ({ options: { lingerSeconds } }) =>
      encode(Linger, { isOn: Number(lingerSeconds !== undefined), seconds: lingerSeconds ?? 0 }),
    set({ options }, value) {
      const { isOn, seconds } = parse(Linger, value);
      if (seconds < 0) throw Errno.EDOM;
      options.lingerSeconds = isOn ? seconds : undefined;
    },
  },
  SO_OOBINLINE: inert(0x100),
  SO_REUSEPORT: flag(0x200, 'reusesPort'),
  // The console has no signals.
  SO_NOSIGPIPE: inert(0x800),
  SO_SNDBUF: size(0x1001, 'sendBufferSize'),
  SO_RCVBUF: size(0x1002, 'receiveBufferSize'),
  SO_SNDLOWAT: size(0x1003, 'sendLowWater'),
  SO_RCVLOWAT: size(0x1004, 'receiveLowWater'),
  SO_SNDTIMEO: timeout(0x1005, 'send'),
  SO_RCVTIMEO: timeout(0x1006, 'receive'),
  SO_ERROR: readOnly(0x1007, (socket) => socket.takeError()?.code ?? 0),
  SO_TYPE: readOnly(0x1008, ({ type }) => type),
  SO_LISTENQLIMIT: readOnly(0x1011, (socket) => listenerOf(socket)?.backlog ?? 0),
  SO_LISTENQLEN: readOnly(0x1012, (socket) => listenerOf(socket)?.pending.length ?? 0),
  SO_PROTOCOL: readOnly(0x1016, ({ protocol }) => protocol),
} satisfies Record<string, Option>;

export const DEFAULT_TTL = 64;

const IP_OPTIONS = {
  IP_TOS: inert(3),
  IP_TTL: inert(4, DEFAULT_TTL),
  IP_MULTICAST_IF: inert(9),
  IP_MULTICAST_TTL: inert(10, 1, true),
  IP_MULTICAST_LOOP: flag(11, 'loopsMulticast', { on: 1, mayBeByte: true }),
  IP_ADD_MEMBERSHIP: membership(12, (groups, group) => {
    if (groups.has(group)) throw Errno.EADDRINUSE;
    if (groups.size === MAX_GROUPS) throw Errno.ETOOMANYREFS;
    groups.add(group);
  }),
  IP_DROP_MEMBERSHIP: membership(13, (groups, group) => {
    if (!groups.delete(group)) throw Errno.EADDRNOTAVAIL;
  }),
  IP_DONTFRAG: inert(67),
};

const TCP_OPTIONS = {
  TCP_NODELAY: inert(1),
  TCP_MAXSEG: inert(2, 1460),
  TCP_NOPUSH: inert(4),
  TCP_NOOPT: inert(8),
  TCP_KEEPIDLE: inert(256, 7200),
  TCP_KEEPINTVL: inert(512, 75),
  TCP_KEEPCNT: inert(1024, 8),
};

const LEVELS = new Map<number, Option[]>([
  [SOL_SOCKET, Object.values(SOCKET_OPTIONS)],
  [Protocol.Ip, Object.values(IP_OPTIONS)],
  [Protocol.Tcp, Object.values(TCP_OPTIONS)],
]);

/** Undefined for an option that Atoll does not know. */
export function findOption(socket: Socket, level: number, id: number): Option | undefined {
  const options = LEVELS.get(level);
  if (!options || (level === Protocol.Tcp && !(socket instanceof TcpSocket))) throw Errno.EINVAL;
  return options.find((option) => option.id === id);
}
