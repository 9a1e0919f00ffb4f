// A key-value bucket of protobuf messages.
import { AckPolicy, DeliverPolicy, nanos, type Consumer, type ConsumerInfo, type JsMsg, type KV } from 'nats';
import type { MessageType } from '#mesh/message-type';
import type { Connection } from './connection';
import { streamOfBucket } from './layout';
import { ApiCode, apiCodeOf } from './trouble';

export interface Bucket<T> {
  name: string;
  type: MessageType<T>;
}

const PAGE = { max_messages: 128, expires: 2000 };
/** The server forgets a reader that has gone. */
const READER_LIFE_MS = 60_000;

export class Table<T> {
  private constructor(
    private readonly connection: Connection,
    private readonly bucket: Bucket<T>,
    private readonly kv: KV,
  ) {}

  static async open<T>(connection: Connection, bucket: Bucket<T>): Promise<Table<T>> {
    const kv = await connection.client.views.kv(bucket.name, { bindOnly: true });
    return new Table(connection, bucket, kv);
  }

  async get(key: string): Promise<T | undefined> {
    const entry = await this.connection.persist(() => this.kv.get(key));
    return entry?.operation === 'PUT' ? this.bucket.type.decode(entry.value) : undefined;
  }

  async put(key: string, value: T, patienceMs?: number): Promise<void> {
    const data = this.bucket.type.encode(value).finish();
    await this.connection.persist(() => this.kv.put(key, data), patienceMs);
  }

  /** Atomic. False if the key has a value, which may be this one if an answer was lost on the way. */
  create(key: string, value: T): Promise<boolean> {
    const data = this.bucket.type.encode(value).finish();
    return this.connection.persist(() =>
      this.kv.put(key, data, { previousSeq: 0 }).then(
        () => true,
        (error: unknown) => (apiCodeOf(error) === ApiCode.WrongLastSequence ? false : Promise.reject(error)),
      ),
    );
  }

  async delete(key: string, patienceMs?: number): Promise<void> {
    await this.connection.persist(() => this.kv.delete(key), patienceMs);
  }

  /** `keys` is a pattern of NATS, as everywhere below. */
  async count(keys: string): Promise<number> {
    const reader = await this.connection.persist(() => this.addReader(keys, 1));
    this.dropReader(reader.name);
    return reader.num_pending;
  }

  /** In the order in which they were last written. */
  async list(keys = '>'): Promise<T[]> {
    const latest = new Map<string, JsMsg>();
    for await (const message of this.messages(keys, false)) {
      if (!message) continue;
      latest.delete(message.subject);
      if (!message.headers?.has('KV-Operation')) latest.set(message.subject, message);
    }
    return [...latest.values()].map(({ data }) => this.bucket.type.decode(data));
  }

  /** All that is there and all that comes, each once. Unless they pour in, an undefined comes every two seconds. */
  async *follow(keys: string): AsyncGenerator<T | undefined> {
    for await (const message of this.messages(keys, true)) yield message && this.bucket.type.decode(message.data);
  }

  /**
   * The library's own watch pushes a whole bucket into memory, and takes many seconds to notice a restart. This pulls
   * a page at a time, and on any doubt goes on with a new reader from the last message that it gave.
   */
  private async *messages(keys: string, isEndless: boolean): AsyncGenerator<JsMsg | undefined> {
    const { connection } = this;
    for (let next = 1; ; yield undefined) {
      const info = await connection.persist(() => this.addReader(keys, next));
      const reader = connection.client.consumers.getPullConsumerFor(info);
      try {
        if (!isEndless && info.num_pending === 0) return;
        for (let [delivered, wanted] = [0, 0]; delivered === wanted;) {
          wanted += PAGE.max_messages;
          for await (const message of fetchPage(reader)) {
            if (message.info.deliverySequence !== delivered + 1) break;
            delivered++;
            next = message.seq + 1;
            yield message;
            if (!isEndless && message.info.pending === 0) return;
          }
        }
      } finally {
        this.dropReader(info.name);
      }
    }
  }

  private addReader(keys: string, start: number): Promise<ConsumerInfo> {
    return this.connection.manager.consumers.add(streamOfBucket(this.bucket), {
      filter_subject: `$KV.${this.bucket.name}.${keys}`,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: start,
      ack_policy: AckPolicy.None,
      mem_storage: true,
      num_replicas: 1,
      inactive_threshold: nanos(READER_LIFE_MS),
    });
  }

  private dropReader(name: string): void {
    this.connection.manager.consumers.delete(streamOfBucket(this.bucket), name).catch(() => undefined);
  }
}

/** What ended a page early shows again, explained, when the next reader is made. */
async function* fetchPage(reader: Consumer): AsyncGenerator<JsMsg> {
  try {
    yield* await reader.fetch(PAGE);
  } catch {
    return;
  }
}
