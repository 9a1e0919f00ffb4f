// Routing. Traffic between the console's own sockets never leaves this process, and so is repeatable.
import {
  ANY_ADDRESS,
  BROADCAST_ADDRESS,
  broadcastAddressOf,
  DEFAULT_LEASE,
  isLoopback,
  isMulticast,
  isOnLink,
  LOOPBACK_ADDRESS,
  type Address,
  type Endpoint,
  type Link,
} from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { NetworkMode } from '#proto/network';
import type { System } from '#runtime/system';
import type { Host } from '../host/host';
import type { Connection, Route } from './connection';
import { isNxlinkHost, NxlinkHost } from './nxlink-host';
import { PortTable } from './ports';
import type { Socket } from './socket';
import type { StreamEnd } from './stream-end';
import { TcpSocket } from './tcp-socket';
import type { Datagram, UdpSocket } from './udp-socket';

/** Counting those that wait to be accepted. With MAX_BUFFER_SIZE, this bounds what the sysmodule holds. */
const MAX_SOCKETS = 256;

/** A link to other consoles. */
export interface LocalLink extends Link {
  dial(connection: Connection, local: Endpoint): void;
  sendDatagram(datagram: Datagram): void;
}

interface Path {
  remote: Endpoint;
  /** The console's address on the way there. */
  source: Address;
  route: Route;
}

export class Network {
  readonly tcpPorts: PortTable<TcpSocket> = new PortTable();
  readonly udpPorts: PortTable<UdpSocket> = new PortTable();
  internetLink: Link | undefined;
  localLink: LocalLink | undefined;
  private readonly sockets = new Set<Socket>();

  constructor(
    readonly system: System,
    readonly host: Host,
  ) {
    if (host.mode !== NetworkMode.OFF) this.internetLink = DEFAULT_LEASE;
  }

  get isFull(): boolean {
    return this.sockets.size >= MAX_SOCKETS;
  }

  adopt<S extends Socket>(socket: S): S {
    if (this.isFull) throw Errno.ENOBUFS;
    this.sockets.add(socket);
    return socket;
  }

  forget(socket: Socket): void {
    this.sockets.delete(socket);
  }

  setInternetLink(link: Link | undefined): void {
    if (link?.address !== this.internetLink?.address) {
      for (const socket of this.sockets) {
        if (socket instanceof TcpSocket && socket.connection?.route === 'host') socket.connection.abort(Errno.ENETDOWN);
      }
    }
    this.internetLink = link;
    this.host.isReachable = link !== undefined;
  }

  canBindTo(address: Address): boolean {
    return address === ANY_ADDRESS || isLoopback(address) || this.isOwn(address) || this.isForMany(address);
  }

  /** Throws if there is no way to `target`. */
  locate(target: Endpoint): Path {
    const remote = target.address === ANY_ADDRESS ? { ...target, address: LOOPBACK_ADDRESS } : target;
    const { address } = remote;
    const { internetLink, localLink } = this;
    if (isLoopback(address)) return { remote, source: LOOPBACK_ADDRESS, route: 'console' };
    if (this.isOwn(address)) return { remote, source: address, route: 'console' };
    const isForAll = address === BROADCAST_ADDRESS || isMulticast(address);
    if (localLink && (isForAll || isOnLink(address, localLink)))
      return { remote, source: localLink.address, route: 'air' };
    if (!internetLink || !this.isForMany(address)) this.host.demand(remote);
    return { remote, source: internetLink?.address ?? ANY_ADDRESS, route: 'host' };
  }

  /** The loopback is shared: a port that no socket of the console has is the host's. */
  routeStream(target: Endpoint): Path {
    if (this.isForMany(target.address)) throw Errno.EAFNOSUPPORT;
    const path = this.locate(target);
    const { remote } = path;
    if (isNxlinkHost(remote)) return path;
    const isForHost = isLoopback(remote.address) && !this.listenerAt(remote) && this.host.permits(remote);
    return isForHost ? { ...path, route: 'host' } : path;
  }

  dial(connection: Connection, local: Endpoint): void {
    if (connection.route === 'host') return this.host.dial(connection);
    if (connection.route === 'air') return this.localLink?.dial(connection, local);
    const accepted = isNxlinkHost(connection.remote)
      ? new NxlinkHost(this.system, connection)
      : this.admit(connection, connection.remote, local, 'console');
    if (!accepted) return connection.reset(Errno.ECONNREFUSED);
    connection.attach(accepted);
    connection.establish();
  }

  admit(peer: StreamEnd, local: Endpoint, remote: Endpoint, route: Route): Connection | undefined {
    return this.listenerAt(local)?.admit(peer, local, remote, route);
  }

  sendDatagram(socket: UdpSocket, target: Endpoint, data: Uint8Array): void {
    const { remote: destination, source: address, route } = this.locate(target);
    const datagram = { source: { address, port: socket.local.port }, destination, data };
    const isBroadcast = this.isBroadcast(destination.address);
    if (isBroadcast && !socket.options.allowsBroadcast) throw Errno.EACCES;
    if (isBroadcast || (isMulticast(destination.address) && socket.options.loopsMulticast)) this.deliver(datagram);

    if (route === 'air') return this.localLink?.sendDatagram(datagram);
    if (route === 'console' && this.deliver(datagram)) return;
    const outside = isBroadcast ? { ...destination, address: BROADCAST_ADDRESS } : destination;
    if (!this.isOwn(destination.address) && this.host.permits(outside)) return socket.outside.send(data, outside);
    if (route === 'console' && socket.remote) {
      socket.error = Errno.ECONNREFUSED;
      socket.changed();
    }
  }

  /** Returns whether any socket was there to hear it. */
  deliver(datagram: Datagram): boolean {
    const { destination, source } = datagram;
    const hearers = this.udpPorts
      .matching(destination)
      .filter((socket) => socket.hears(source))
      .filter(({ groups }) => !isMulticast(destination.address) || groups.has(destination.address));
    for (const socket of this.isForMany(destination.address) ? hearers : hearers.slice(0, 1)) socket.deliver(datagram);
    return hearers.length > 0;
  }

  private listenerAt(target: Endpoint): TcpSocket | undefined {
    return this.tcpPorts.matching(target).find(({ backlog }) => backlog !== undefined);
  }

  private isOwn(address: Address): boolean {
    return address === this.internetLink?.address || address === this.localLink?.address;
  }

  private isBroadcast(address: Address): boolean {
    const links = [this.internetLink, this.localLink];
    return address === BROADCAST_ADDRESS || links.some((link) => link && broadcastAddressOf(link) === address);
  }

  private isForMany(address: Address): boolean {
    return this.isBroadcast(address) || isMulticast(address);
  }
}
