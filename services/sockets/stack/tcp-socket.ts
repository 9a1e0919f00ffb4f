import { ANY_ADDRESS, type Endpoint } from '#horizon/sysmodules/sockets/address';
import { PollEvent, Protocol, SocketType, SOMAXCONN } from '#horizon/sysmodules/sockets/constants';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { Connection, type Route } from './connection';
import type { Received } from './descriptor';
import { Exposure } from './exposure';
import { Socket } from './socket';
import type { StreamEnd } from './stream-end';

export class TcpSocket extends Socket {
  readonly type = SocketType.Stream;
  readonly protocol = Protocol.Tcp;
  /** Undefined unless it listens. */
  backlog: number | undefined;
  readonly pending: TcpSocket[] = [];
  connection: Connection | undefined;
  protected readonly ports = this.network.tcpPorts;
  private readonly exposure = new Exposure(this.network.system);
  private unpublish: (() => void) | undefined;

  get remote(): Endpoint | undefined {
    return this.connection?.state === 'open' ? this.connection.remote : undefined;
  }

  get readableSize(): number {
    return this.connection?.incoming.size ?? 0;
  }

  get unsentSize(): number {
    return this.connection?.unacknowledged ?? 0;
  }

  get readiness(): number {
    if (this.backlog !== undefined) return this.pending.length > 0 ? PollEvent.In : 0;
    return (this.connection?.readiness ?? 0) | (this.error ? PollEvent.Error : 0);
  }

  async listen(backlog: number): Promise<void> {
    if (this.connection) throw Errno.EINVAL;
    this.bindIfUnbound();
    const wasListening = this.backlog !== undefined;
    if (!wasListening) this.unpublish = await this.network.host.publishListener(this);
    this.backlog = backlog < 0 ? SOMAXCONN : Math.min(backlog, SOMAXCONN);
    // Another thread may have closed it meanwhile.
    if (this.isClosed) this.stopListening();
    else this.exposure.set(this.unpublish !== undefined);
  }

  /** Offers a listener a connection. Returns the console's end of it, or undefined if there is no room. */
  admit(peer: StreamEnd, local: Endpoint, remote: Endpoint, route: Route): Connection | undefined {
    // FreeBSD queues half as many again as it is asked to.
    if (this.backlog === undefined || this.pending.length > (3 * this.backlog) / 2 || this.network.isFull) return;
    const socket = this.network.adopt(new TcpSocket(this.network, { ...this.options }));
    socket.local = local;
    Object.assign(socket.timeoutsNs, this.timeoutsNs);
    this.inertOptions.forEach((value, option) => socket.inertOptions.set(option, value));
    const connection = (socket.connection = new Connection(this.network.system, socket, remote, route));
    connection.establish();
    connection.attach(peer);
    this.pending.push(socket);
    this.changed();
    return connection;
  }

  accept(): TcpSocket {
    if (this.backlog === undefined) throw Errno.EINVAL;
    const socket = this.pending.shift();
    if (!socket) throw Errno.EAGAIN;
    socket.isNonBlocking = this.isNonBlocking;
    return socket;
  }

  /** Only starts to connect. */
  connect(target: Endpoint): void {
    if (this.backlog !== undefined) throw Errno.EOPNOTSUPP;
    if (this.connection?.state === 'connecting') throw Errno.EALREADY;
    if (this.connection?.state === 'open') throw Errno.EISCONN;
    if (this.connection) throw this.takeError() ?? Errno.EINVAL;
    if (target.port === 0) throw Errno.EADDRNOTAVAIL;
    const { remote, route, source } = this.network.routeStream(target);
    this.bindIfUnbound();
    if (this.local.address === ANY_ADDRESS) this.local = { ...this.local, address: source };
    this.connection = new Connection(this.network.system, this, remote, route);
    this.network.dial(this.connection, this.local);
  }

  receive(capacity: number, isPeek: boolean): Received {
    const { connection } = this;
    if (!connection) throw Errno.ENOTCONN;
    if (connection.incoming.size === 0) this.throwPendingError();
    const wanted = Math.min(capacity, this.options.receiveLowWater, this.options.receiveBufferSize);
    if (connection.incoming.size < wanted && !connection.hasEnded) throw Errno.EAGAIN;
    return { data: connection.read(capacity, isPeek) };
  }

  send(data: Uint8Array): number {
    this.throwPendingError();
    if (!this.connection || this.connection.state === 'connecting') throw Errno.ENOTCONN;
    return this.connection.write(data);
  }

  shutDown({ read, write }: { read: boolean; write: boolean }): void {
    if (this.backlog !== undefined) return this.stopListening();
    if (!this.connection) throw Errno.ENOTCONN;
    if (this.connection.state === 'connecting') return this.connection.abort(Errno.ECONNABORTED);
    if (read) this.connection.stopReceiving();
    if (write) this.connection.stopSending();
  }

  override close(): void {
    this.stopListening();
    if (this.options.lingerSeconds === 0) this.connection?.abort(Errno.ECONNABORTED);
    this.connection?.close();
    this.network.forget(this);
    super.close();
  }

  private stopListening(): void {
    this.backlog = undefined;
    this.unpublish?.();
    this.unpublish = undefined;
    this.exposure.set(false);
    for (const socket of this.pending.splice(0)) {
      socket.connection?.abort(Errno.ECONNABORTED);
      socket.close();
    }
    this.changed();
  }
}
