import { AF_INET } from '#horizon/sysmodules/sockets/address';
import type { BufferConfig } from '#horizon/sysmodules/sockets/bsd';
import { Protocol, SocketType, SocketTypeFlag } from '#horizon/sysmodules/sockets/constants';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import type { Network } from '../stack/network';
import { defaultOptions, type Socket } from '../stack/socket';
import { TcpSocket } from '../stack/tcp-socket';
import { UdpSocket } from '../stack/udp-socket';

/** For a session that has not registered. These are libnx's defaults. */
export const DEFAULT_CONFIG: BufferConfig = {
  version: 1,
  tcpSendSize: 0x8000,
  tcpReceiveSize: 0x10000,
  tcpSendMaxSize: 0x40000,
  tcpReceiveMaxSize: 0x40000,
  udpSendSize: 0x2400,
  udpReceiveSize: 0xa500,
  efficiency: 4,
};

export interface SocketKind {
  domain: number;
  type: number;
  protocol: number;
}

export function createSocket(network: Network, config: BufferConfig, { domain, type, protocol }: SocketKind): Socket {
  if (domain !== AF_INET) throw Errno.EAFNOSUPPORT;
  const socket = construct(network, config, type & ~(SocketTypeFlag.NonBlocking | SocketTypeFlag.CloseOnExec));
  if (protocol !== Protocol.Ip && protocol !== socket.protocol) {
    throw protocol === Protocol.Tcp || protocol === Protocol.Udp ? Errno.EPROTOTYPE : Errno.EPROTONOSUPPORT;
  }
  socket.isNonBlocking = Boolean(type & SocketTypeFlag.NonBlocking);
  return network.adopt(socket);
}

function construct(network: Network, config: BufferConfig, type: number): Socket {
  if (type === SocketType.Datagram)
    return new UdpSocket(network, defaultOptions(config.udpSendSize, config.udpReceiveSize));
  if (type === SocketType.Raw) network.system.reportUnimplemented('raw sockets');
  if (type !== SocketType.Stream) throw Errno.EPROTONOSUPPORT;
  // The console grows a busy socket's buffers to these sizes; here they start there.
  const sendSize = config.tcpSendMaxSize || config.tcpSendSize;
  return new TcpSocket(network, defaultOptions(sendSize, config.tcpReceiveMaxSize || config.tcpReceiveSize));
}
