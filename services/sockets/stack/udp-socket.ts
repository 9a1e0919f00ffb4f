import { ANY_ADDRESS, type Address, type Endpoint } from '#horizon/sysmodules/sockets/address';
import { PollEvent, Protocol, SocketType } from '#horizon/sysmodules/sockets/constants';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { HostDatagrams } from '../host/datagrams';
import type { Received } from './descriptor';
import { Socket } from './socket';

export const MAX_DATAGRAM_SIZE = 65507;
/** Each datagram is stored with its sender's address. */
const DATAGRAM_OVERHEAD = 16;

export interface Datagram {
  source: Endpoint;
  destination: Endpoint;
  data: Uint8Array;
}

export class UdpSocket extends Socket {
  readonly type = SocketType.Datagram;
  readonly protocol = Protocol.Udp;
  readonly unsentSize = 0;
  remote: Endpoint | undefined;
  /** The multicast groups that it has joined. */
  readonly groups = new Set<Address>();
  readonly outside: HostDatagrams = new HostDatagrams(this.network.host, this);
  protected readonly ports = this.network.udpPorts;
  private readonly queue: Datagram[] = [];
  private queuedSize = 0;
  private canReceive = true;
  private canSend = true;

  get readableSize(): number {
    return this.queuedSize - this.queue.length * DATAGRAM_OVERHEAD;
  }

  get readiness(): number {
    const isReadable = this.queue.length > 0 || !this.canReceive || this.error !== undefined;
    return PollEvent.Out | (isReadable ? PollEvent.In : 0) | (this.error ? PollEvent.Error : 0);
  }

  override async bind(endpoint: Endpoint): Promise<void> {
    await super.bind(endpoint);
    await this.outside.publish();
  }

  connect(target: Endpoint): void {
    if (target.port === 0) throw Errno.EADDRNOTAVAIL;
    const { remote, source } = this.network.locate(target);
    this.bindIfUnbound();
    if (this.local.address === ANY_ADDRESS) this.local = { ...this.local, address: source };
    this.remote = remote;
  }

  hears(source: Endpoint): boolean {
    return !this.remote || (this.remote.address === source.address && this.remote.port === source.port);
  }

  /** What does not fit is dropped. */
  deliver(datagram: Datagram): void {
    const size = datagram.data.length + DATAGRAM_OVERHEAD;
    if (!this.canReceive || !this.hears(datagram.source)) return;
    if (this.queuedSize + size > this.options.receiveBufferSize) return;
    this.queue.push({ ...datagram, data: new Uint8Array(datagram.data) });
    this.queuedSize += size;
    this.changed();
  }

  receive(capacity: number, isPeek: boolean): Received {
    const [datagram] = this.queue;
    if (!datagram) {
      this.throwPendingError();
      if (this.canReceive) throw Errno.EAGAIN;
      return { data: new Uint8Array() };
    }
    const { data, source } = datagram;
    if (!isPeek) {
      this.queue.shift();
      this.queuedSize -= data.length + DATAGRAM_OVERHEAD;
    }
    return { data: data.subarray(0, capacity), source, isTruncated: data.length > capacity };
  }

  send(data: Uint8Array, destination?: Endpoint): number {
    if (!this.canSend) throw Errno.EPIPE;
    this.throwPendingError();
    if (destination && this.remote) throw Errno.EISCONN;
    const target = destination ?? this.remote;
    if (!target) throw Errno.EDESTADDRREQ;
    if (data.length > Math.min(this.options.sendBufferSize, MAX_DATAGRAM_SIZE)) throw Errno.EMSGSIZE;
    if (target.port === 0) throw Errno.EADDRNOTAVAIL;
    this.bindIfUnbound();
    this.network.sendDatagram(this, target, data);
    return data.length;
  }

  shutDown({ read, write }: { read: boolean; write: boolean }): void {
    if (read) this.canReceive = false;
    if (write) this.canSend = false;
    this.changed();
    // FreeBSD wakes the readers of an unconnected socket, and then complains.
    if (!this.remote) throw Errno.ENOTCONN;
  }

  override close(): void {
    this.outside.close();
    this.network.forget(this);
    super.close();
  }
}
