// Ports that guests serve.
import { KernelResult } from '#horizon/results/kernel';
import type { Kernel } from '../kernel';
import { Waitable, type KernelObject } from '../objects/object';
import { Resource, type ResourceLimit } from '../objects/resource-limit';
import { ServerSession } from './guest-server';
import { LightClientSession, LightServerSession, LightSession } from './light-session';
import { ClientSession } from './session';

export interface SessionEnds {
  server: KernelObject;
  client: KernelObject;
}

export function createSession(
  kernel: Kernel,
  limit: ResourceLimit,
  isLight: boolean,
  onClosed?: () => void,
): SessionEnds {
  const release = (): void => {
    limit.release(Resource.Sessions);
    onClosed?.();
  };
  return limit.reserveFor(Resource.Sessions, 1, () => {
    if (isLight) {
      const session = new LightSession(release);
      return { server: new LightServerSession(session), client: new LightClientSession(session) };
    }
    const server = new ServerSession(release);
    return { server, client: (server.client = kernel.router.createSession(server)) };
  });
}

export class ServerPort extends Waitable {
  readonly description = 'a connection to a port';
  readonly arrivals: KernelObject[] = [];
  isClosed = false;

  get isSignalled(): boolean {
    return this.arrivals.length > 0;
  }

  accept(): KernelObject {
    const session = this.arrivals.shift();
    if (!session) throw KernelResult.NotFound;
    return session;
  }

  protected override destroy(): void {
    this.isClosed = true;
    for (const session of this.arrivals.splice(0)) session.close();
  }
}

export interface PortOptions {
  maxSessions: number;
  isLight: boolean;
  /** For traces: the name that clients know it by, and the process that made it. */
  name: string;
  serverName: string;
}

export class ClientPort extends Waitable {
  readonly description = 'room for a session on a port';
  readonly serverEnd = new ServerPort();
  private sessionCount = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly options: PortOptions,
  ) {
    super();
  }

  get isSignalled(): boolean {
    return this.sessionCount < this.options.maxSessions;
  }

  /** The session counts against this limit. */
  connect(limit: ResourceLimit): KernelObject {
    if (limit.freeOf(Resource.Sessions) === 0) throw KernelResult.LimitReached;
    if (!this.isSignalled) throw KernelResult.OutOfSessions;
    if (this.serverEnd.isClosed) throw KernelResult.PortClosed;
    const { server, client } = createSession(this.kernel, limit, this.options.isLight, () => {
      this.sessionCount--;
      this.notify();
    });
    if (client instanceof ClientSession)
      [client.port, client.serverName] = [this.options.name, this.options.serverName];
    this.sessionCount++;
    this.serverEnd.arrivals.push(server);
    this.serverEnd.notify();
    return client;
  }
}
