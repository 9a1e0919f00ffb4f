// Typed messages over the console's NATS connection.
import { connect, ErrorCode, NatsError, type NatsConnection } from 'nats';
import { deliverTo } from './deliveries';
import type { Membership } from './membership';
import type { Method, Topic } from './subjects';

/** Long enough for a machine under heavy load; a missing peer is reported at once whatever this is. */
export const PEER_TIMEOUT_MS = 60_000;
const RETRY_EVERY_MS = 250;

export class NobodyThereError extends Error {}
export class TooSlowError extends Error {}

export type Unsubscribe = () => void;

export class Bus {
  private constructor(
    private readonly connection: NatsConnection,
    readonly membership: Membership,
  ) {}

  static async connect(membership: Membership, name: string): Promise<Bus> {
    const options = { servers: membership.natsUrl, token: membership.secret, name, reconnect: false };
    return new Bus(await connect({ ...options, timeout: PEER_TIMEOUT_MS }), membership);
  }

  /** For a server that may not have started yet. A wrong secret fails at once. */
  static async connectOnceUp(membership: Membership, name: string): Promise<Bus> {
    const deadline = performance.now() + PEER_TIMEOUT_MS;
    for (;;) {
      try {
        return await Bus.connect(membership, name);
      } catch (cause) {
        const isRefused = cause instanceof NatsError && cause.isAuthError();
        if (isRefused) throw new Error(`NATS at ${membership.natsUrl} refuses this ATOLL_SECRET`, { cause });
        if (performance.now() > deadline) throw new TooSlowError(`no NATS answers at ${membership.natsUrl}`, { cause });
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_EVERY_MS));
    }
  }

  get isClosed(): boolean {
    return this.connection.isClosed();
  }

  publish<M>(topic: Topic<M>, message: M): void {
    if (!this.isClosed) this.connection.publish(this.subjectOf(topic), topic.message.encode(message).finish());
  }

  subscribe<M>(topic: Topic<M>, listener: (message: M) => void): Unsubscribe {
    return this.listen(topic, listener);
  }

  answer<M, R>(method: Method<M, R>, handler: (message: M) => R | Promise<R>): Unsubscribe {
    return this.listen(method, async (message, respond) => {
      respond(method.response.encode(await handler(message)).finish());
    });
  }

  async request<M, R>(method: Method<M, R>, message: M): Promise<R> {
    const data = method.message.encode(message).finish();
    try {
      const reply = await this.connection.request(this.subjectOf(method), data, { timeout: PEER_TIMEOUT_MS });
      return method.response.decode(reply.data);
    } catch (cause) {
      const code = cause instanceof NatsError ? cause.code : undefined;
      if (code === ErrorCode.NoResponders) throw new NobodyThereError(`nobody answers ${method.subject}`, { cause });
      if (code === ErrorCode.Timeout) throw new TooSlowError(`no answer in time to ${method.subject}`, { cause });
      throw cause;
    }
  }

  /** Like `request`, but gives undefined when nobody listens. */
  async ask<M, R>(method: Method<M, R>, message: M): Promise<R | undefined> {
    try {
      return await this.request(method, message);
    } catch (error) {
      if (error instanceof NobodyThereError) return undefined;
      throw error;
    }
  }

  /** Resolves when the server has seen all that was sent. */
  flush(): Promise<void> {
    return this.connection.flush();
  }

  async closed(): Promise<void> {
    await this.connection.closed();
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private subjectOf(topic: Topic<unknown>): string {
    return `atoll.${this.membership.consoleId}.${topic.subject}`;
  }

  private listen<M>(
    topic: Topic<M>,
    listener: (message: M, respond: (data: Uint8Array) => void) => unknown,
  ): Unsubscribe {
    const subscription = this.connection.subscribe(
      this.subjectOf(topic),
      deliverTo((received) => listener(topic.message.decode(received.data), (data) => received.respond(data))),
    );
    return () => subscription.unsubscribe();
  }
}
