// The console's way into the host's network, behind the policy.
import { once, type EventEmitter } from 'node:events';
import { createServer, Socket, type AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import {
  ANY_ADDRESS,
  formatAddress,
  LOOPBACK_ADDRESS,
  parseAddress,
  type Endpoint,
} from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import { NetworkMode, NetworkSettings, type PublishedPort } from '#proto/network';
import type { System } from '#runtime/system';
import type { Notices } from '../notices';
import { checkEndpoint } from '../policy';
import type { Connection } from '../stack/connection';
import type { TcpSocket } from '../stack/tcp-socket';
import { reservedEndpoints } from './reserved-ports';
import { HostStream } from './stream';

/** Counting those that linger after the guest has closed them. */
const MAX_HOST_SOCKETS = 512;
/** How long the end of a run waits for peers to take what the guest sent last. */
const FLUSH_MS = 2000;

export class Host {
  readonly settings: NetworkSettings;
  /** False in flight mode. */
  isReachable = true;
  private readonly sockets = new Set<Socket>();
  /** The host's port behind each published one, as `80/tcp`. */
  private readonly hostPorts: Record<string, number> = {};

  constructor(
    readonly system: System,
    private readonly notices: Notices,
  ) {
    this.settings = system.settings.network ?? NetworkSettings.create();
    system.onShutdown(() => this.flush());
  }

  get mode(): NetworkMode {
    return this.settings.mode;
  }

  /** Says whether the policy lets the guest reach `target`, and tells the user if not. */
  permits(target: Endpoint): boolean {
    const refusal = checkEndpoint(this.mode, target);
    if (refusal) this.notices.refused(refusal);
    return !refusal && this.isReachable;
  }

  demand(target: Endpoint): void {
    if (!this.permits(target)) throw checkEndpoint(this.mode, target)?.errno ?? Errno.ENETUNREACH;
  }

  dial(connection: Connection): void {
    if (this.sockets.size >= MAX_HOST_SOCKETS) return connection.reset(Errno.ENOBUFS);
    const { system } = this;
    const { remote } = connection;
    const socket = this.track(new Socket({ allowHalfOpen: true }));
    const stream = new HostStream(system, socket);
    stream.bindTo(connection);
    connection.attach(stream);
    void reservedEndpoints(system.bus, this.settings.air, remote.port).then((reserved) => {
      const refusal = checkEndpoint(this.mode, remote, reserved);
      if (refusal) {
        system.enter(() => {
          this.notices.refused(refusal);
          connection.abort(refusal.errno);
        });
      } else if (!socket.destroyed) {
        socket.setNoDelay().connect(remote.port, formatAddress(remote.address));
      }
    });
  }

  /** If the listener's port is published, opens the host's, until the returned function is called. */
  async publishListener(listener: TcpSocket): Promise<(() => void) | undefined> {
    const { local } = listener;
    const create = ({ hostAddress, hostPort }: PublishedPort) =>
      createServer({ allowHalfOpen: true, pauseOnConnect: true, noDelay: true }, (socket) => {
        if (this.sockets.size >= MAX_HOST_SOCKETS) return void socket.destroy();
        const remote = {
          address: parseAddress(socket.remoteAddress ?? '') ?? ANY_ADDRESS,
          port: socket.remotePort ?? 0,
        };
        const stream = new HostStream(this.system, this.track(socket));
        this.system.enter(() => {
          const reached = { address: local.address || LOOPBACK_ADDRESS, port: local.port };
          const connection = this.isReachable ? listener.admit(stream, reached, remote, 'host') : undefined;
          if (!connection) return stream.reset();
          stream.bindTo(connection);
          stream.establish();
        });
      }).listen(hostPort, hostAddress);
    const server = await this.publish(local.port, 'tcp', create);
    return server && (() => server.close());
  }

  /** Opens the host's side of a port, if it is published. The guest waits, so that no packet comes too early. */
  async publish<S extends EventEmitter & { address(): unknown; close(): unknown }>(
    guestPort: number,
    protocol: 'tcp' | 'udp',
    open: (published: PublishedPort) => S,
  ): Promise<S | undefined> {
    const published = this.settings.publishedPorts.find((candidate) => candidate.guestPort === guestPort);
    if (!published) return undefined;
    const name = `${guestPort}/${protocol}`;
    const hostPort = this.hostPorts[name] ?? published.hostPort;
    const server = open({ ...published, hostPort });
    server.on('error', (error) => this.system.log.warn({ err: error }, `published port ${name}`));
    try {
      await this.system.hold(once(server, 'listening'));
    } catch (error) {
      server.close();
      const cause = error instanceof Error ? error.message : String(error);
      this.notices.say(`cannot publish ${name}: ${cause}; --publish ${guestPort}:HOST_PORT takes another port`);
      throw Errno.EADDRINUSE;
    }
    const { address, port } = server.address() as AddressInfo;
    this.hostPorts[name] = port;
    this.notices.say(`port ${name} is published at ${address}:${port}`);
    this.system.report('publishedPorts', this.hostPorts);
    return server;
  }

  private track(socket: Socket): Socket {
    this.sockets.add(socket);
    // Errors reach the guest through HostStream, while there is one to hear them.
    return socket.on('error', () => undefined).on('close', () => this.sockets.delete(socket));
  }

  private async flush(): Promise<void> {
    const unflushed = [...this.sockets].filter((socket) => socket.writableEnded && !socket.writableFinished);
    const flushed = Promise.allSettled(unflushed.map((socket) => once(socket, 'finish')));
    await Promise.race([flushed, delay(FLUSH_MS, undefined, { ref: false })]);
    for (const socket of this.sockets) socket.destroy();
  }
}
