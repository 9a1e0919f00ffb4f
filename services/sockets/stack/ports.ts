import { ANY_ADDRESS, MAX_PORT, type Endpoint } from '#horizon/sysmodules/sockets/address';
import { Errno } from '#horizon/sysmodules/sockets/errno';
import type { Socket } from './socket';

const FIRST_EPHEMERAL_PORT = 49152;

/** The console's ports of one protocol. They are its own: no port of the host is taken. */
export class PortTable<S extends Socket> {
  private readonly bound = new Set<S>();
  private lastEphemeralPort = MAX_PORT;

  bind(socket: S, { address, port }: Endpoint): Endpoint {
    const endpoint = { address, port: port || this.freePort() };
    if (this.on(endpoint.port).some((other) => collides(socket, endpoint, other))) throw Errno.EADDRINUSE;
    this.bound.add(socket);
    return endpoint;
  }

  release(socket: S): void {
    this.bound.delete(socket);
  }

  on(port: number): S[] {
    return [...this.bound].filter(({ local }) => local.port === port);
  }

  /** The sockets that hear `target`, those bound to its very address first. */
  matching({ address, port }: Endpoint): S[] {
    const boundTo = (wanted: number): S[] => this.on(port).filter(({ local }) => local.address === wanted);
    return [...boundTo(address), ...boundTo(ANY_ADDRESS)];
  }

  /** There are far fewer sockets than ports, so this ends. */
  private freePort(): number {
    do this.lastEphemeralPort = this.lastEphemeralPort === MAX_PORT ? FIRST_EPHEMERAL_PORT : this.lastEphemeralPort + 1;
    while (this.on(this.lastEphemeralPort).length > 0);
    return this.lastEphemeralPort;
  }
}

function collides({ options }: Socket, { address }: Endpoint, other: Socket): boolean {
  if (options.reusesPort && other.options.reusesPort) return false;
  if (other.local.address === address) return true;
  return !options.reusesAddress && (address === ANY_ADDRESS || other.local.address === ANY_ADDRESS);
}
