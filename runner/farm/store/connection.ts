// A connection to a farm's NATS that outlasts restarts and cut cables.
import { setTimeout } from 'node:timers/promises';
import { connect, credsAuthenticator, Events } from 'nats';
import type { JetStreamClient, JetStreamManager, NatsConnection } from 'nats';
import { ConsoleError } from '../../errors';
import type { FarmAddress } from '../address';
import { explainFailedConnection, explainFailedRequest, FarmTrouble } from './trouble';

export interface Temper {
  /** For how long one request is repeated. */
  patienceMs: number;
  /** Hears of troubles that are being waited out. */
  note?: (text: string) => void;
}

/** Long enough for a piece on a slow line; a lost connection ends a request at once. */
export const REQUEST_TIMEOUT_MS = 20_000;
const CONNECT_TIMEOUT_MS = 10_000;
const RETRY_AFTER_MS = 250;
/** A cut cable sends no reset, so only unanswered pings show it. */
const PING = { pingInterval: 5000, maxPingOut: 3 };
const REPEAT_NOTE_AFTER_MS = 60_000;

export class Connection {
  readonly place: string;
  readonly client: JetStreamClient;
  /** How often the connection has been lost. */
  breaks = 0;
  private isUp = true;
  private readonly interrupters = new Set<(trouble: Error) => void>();
  private readonly notedAtMs = new Map<string, number>();
  private closure: Error | undefined;

  private constructor(
    address: FarmAddress,
    readonly nats: NatsConnection,
    readonly manager: JetStreamManager,
    public temper: Temper,
  ) {
    this.place = address.servers.join(',');
    this.client = manager.jetstream();
    void this.watch();
    void nats.closed().then((error) => {
      this.closure = error ? explainFailedConnection(error, this.place) : new ConsoleError('the farm was left');
      this.interrupt();
    });
  }

  static async open(address: FarmAddress, temper: Temper): Promise<Connection> {
    const { creds, ...access } = address;
    const nats = await connect({
      ...access,
      ...PING,
      authenticator: creds === undefined ? undefined : credsAuthenticator(Buffer.from(creds)),
      name: 'atoll farm',
      timeout: CONNECT_TIMEOUT_MS,
      maxReconnectAttempts: -1,
      reconnectTimeWait: 2 * RETRY_AFTER_MS,
      noAsyncTraces: true,
    }).catch((error: unknown) => {
      throw explainFailedConnection(error, address.servers.join(','));
    });
    const manager = await nats.jetstreamManager({ timeout: REQUEST_TIMEOUT_MS, checkAPI: false });
    return new Connection(address, nats, manager, temper);
  }

  /** Repeats a request until it succeeds, so it must do no harm twice. */
  async persist<T>(request: () => Promise<T>, patienceMs = this.temper.patienceMs): Promise<T> {
    for (let since: number | undefined; ; await setTimeout(RETRY_AFTER_MS)) {
      try {
        return await this.attempt(request);
      } catch (cause) {
        if (this.closure) throw this.closure;
        const error = explainFailedRequest(cause, this.place);
        since ??= performance.now();
        if (!(error instanceof FarmTrouble) || performance.now() - since >= patienceMs) throw error;
        this.note(`${error.message}; waiting`);
      }
    }
  }

  async countMessages(stream: string, subject: string): Promise<number> {
    const { state } = await this.persist(() => this.manager.streams.info(stream, { subjects_filter: subject }));
    return state.subjects?.[subject] ?? 0;
  }

  /** Says a thing at most once a minute. */
  note(text: string): void {
    if (performance.now() - (this.notedAtMs.get(text) ?? -Infinity) < REPEAT_NOTE_AFTER_MS) return;
    this.notedAtMs.set(text, performance.now());
    this.temper.note?.(text);
  }

  async close(): Promise<void> {
    // Acknowledgements are not waited for, and may still be on their way.
    await this.attempt(() => this.nats.flush()).catch(() => undefined);
    await this.nats.close();
  }

  private attempt<T>(request: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!this.isUp) return reject(this.away());
      this.interrupters.add(reject);
      request()
        .then(resolve, reject)
        .finally(() => this.interrupters.delete(reject));
    });
  }

  private away(): Error {
    return new FarmTrouble(`the connection to the farm at ${this.place} is lost`);
  }

  private interrupt(): void {
    this.isUp = false;
    this.breaks++;
    for (const reject of this.interrupters) reject(this.away());
    this.interrupters.clear();
  }

  private async watch(): Promise<void> {
    for await (const { type } of this.nats.status()) {
      if (type === Events.Disconnect) this.interrupt();
      if (type !== Events.Reconnect) continue;
      this.isUp = true;
      this.notedAtMs.clear();
      this.temper.note?.(`the connection to the farm at ${this.place} is back`);
    }
  }
}
