// The air: subjects on a shared NATS server, where consoles with the same `--air` name hear each other. Anyone may
// send anything there, so a message that does not decode is dropped.
import { connect, Events, type NatsConnection } from 'nats';
import type { AirSettings } from '#proto/network';
import type { Unsubscribe } from './bus';
import { deliverTo } from './deliveries';
import type { Topic } from './subjects';

const PROTOCOL_VERSION = 'v1';
const CONNECT_TIMEOUT_MS = 10_000;
const RECONNECT_DELAY_MS = 500;

export class Air {
  private readonly reconnectListeners = new Set<() => void>();

  private constructor(
    private readonly connection: NatsConnection,
    private readonly prefix: string,
  ) {
    void this.watchConnection();
  }

  /** The URL may hold a token, or a user and a password. */
  static async connect({ natsUrl, name }: AirSettings): Promise<Air> {
    const url = new URL(natsUrl);
    const [user, pass] = [decodeURIComponent(url.username), decodeURIComponent(url.password)];
    try {
      const connection = await connect({
        servers: url.host,
        ...(pass ? { user, pass } : user ? { token: user } : {}),
        ...(url.protocol === 'tls:' ? { tls: {} } : {}),
        noEcho: true,
        timeout: CONNECT_TIMEOUT_MS,
        reconnectTimeWait: RECONNECT_DELAY_MS,
        maxReconnectAttempts: -1,
      });
      return new Air(connection, `atoll-air.${PROTOCOL_VERSION}.${name}.`);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`cannot reach the NATS server at ${url.host}: ${reason}`, { cause });
    }
  }

  /** A message that is larger than the server takes is lost, like any other that the air loses. */
  send<M>({ subject, message: type }: Topic<M>, message: M): void {
    const { connection } = this;
    const data = type.encode(message).finish();
    const isTooLarge = data.length > (connection.info?.max_payload ?? Infinity);
    if (!isTooLarge && !connection.isClosed()) connection.publish(this.prefix + subject, data);
  }

  /** What was sent to or by this console while it was cut off from the server is lost. */
  onReconnect(listener: () => void): Unsubscribe {
    this.reconnectListeners.add(listener);
    return () => void this.reconnectListeners.delete(listener);
  }

  listen<M>({ subject, message: type }: Topic<M>, listener: (message: M, size: number) => void): Unsubscribe {
    if (this.connection.isClosed()) return () => undefined;
    const subscription = this.connection.subscribe(
      this.prefix + subject,
      deliverTo((received) => {
        let message: M;
        try {
          message = type.decode(received.data);
        } catch {
          return;
        }
        listener(message, received.data.length);
      }),
    );
    return () => subscription.unsubscribe();
  }

  /** Resolves when the server has seen all that was sent, or when it is clear that it is not there. */
  async flush(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const expiry = new Promise((resolve) => (timer = setTimeout(resolve, CONNECT_TIMEOUT_MS)));
    await Promise.race([this.connection.flush().catch(() => undefined), expiry]);
    clearTimeout(timer);
  }

  async close(): Promise<void> {
    await this.flush();
    await this.connection.close();
  }

  private async watchConnection(): Promise<void> {
    for await (const { type } of this.connection.status()) {
      if (type === Events.Reconnect) for (const listener of this.reconnectListeners) listener();
    }
  }
}
