import { decodeText, encode, encodeList, s32 } from '#horizon/binary/codec';
import type { BufferConfig } from '#horizon/sysmodules/sockets/bsd';
import { SOMAXCONN } from '#horizon/sysmodules/sockets/constants';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { MAX_BUFFER_SIZE } from '../stack/socket';
import { DEFAULT_TTL } from './options';

/** Looks up the numbers of a dotted name, which it takes in place of a new value. */
const NAME_TO_OID = '0,3';

const VARIABLES: { name: string; oid: number[]; read: (config: BufferConfig) => number }[] = [
  { name: 'kern.ipc.maxsockbuf', oid: [1, 30, 1], read: () => MAX_BUFFER_SIZE },
  { name: 'kern.ipc.somaxconn', oid: [1, 30, 3], read: () => SOMAXCONN },
  { name: 'net.inet.ip.ttl', oid: [4, 2, 0, 3], read: () => DEFAULT_TTL },
  { name: 'net.inet.tcp.sendspace', oid: [4, 2, 6, 8], read: (config) => config.tcpSendSize },
  { name: 'net.inet.tcp.recvspace', oid: [4, 2, 6, 9], read: (config) => config.tcpReceiveSize },
  { name: 'net.inet.udp.maxdgram', oid: [4, 2, 17, 3], read: (config) => config.udpSendSize },
  { name: 'net.inet.udp.recvspace', oid: [4, 2, 17, 4], read: (config) => config.udpReceiveSize },
];

/** Undefined for a variable that Atoll does not have. */
export function readVariable(oid: number[], newValue: Uint8Array, config: BufferConfig): Uint8Array | undefined {
  if (oid.join() === NAME_TO_OID) {
    const named = VARIABLES.find(({ name }) => name === decodeText(newValue));
    return named && encodeList(s32, named.oid);
  }
  const variable = VARIABLES.find((candidate) => candidate.oid.join() === oid.join());
  if (variable && newValue.length > 0) throw Errno.EPERM;
  return variable && encode(s32, variable.read(config));
}
