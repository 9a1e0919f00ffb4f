// The object store, by content.
//
// JetStream expires an object by its age, however often it is used, and replacing one breaks those who are reading it.
// So no object is ever renewed. Time is cut into generations of half the farm's keep, an object's name starts with the
// generation of the submission that it serves, and objects last for two keeps. That outlives every result that can name
// one, even a result that the cache took over from the generation before.
import { createHash } from 'node:crypto';
import { setTimeout as rest } from 'node:timers/promises';
import { ErrorCode, NatsError, type ObjectInfo, type ObjectStore } from 'nats';
import type { FarmSettings, Piece } from '#proto/farm';
import type { Empty } from '#proto/sysmodule';
import { ConsoleError } from '../../errors';
import { MIB } from '../sizes';
import { REQUEST_TIMEOUT_MS, type Connection } from './connection';
import { PIECE_BUCKET, UPLOADS } from './layout';
import { Table } from './table';
import { ApiCode, apiCodeOf } from './trouble';

/** The client sends a whole object at once, so this bounds memory, and what a broken upload has to send again. */
export const PIECE_SIZE = 2 * MIB;
const ASK_AGAIN_MS = 100;
const MAX_KNOWN_NAMES = 100_000;
const REMEMBERED_BYTES = 64 * MIB;

export function hashOf(data: Uint8Array | string): string {
  return createHash('sha256').update(data).digest('hex');
}

/** A generation is named by its start, in milliseconds. */
export function generationAt(timeMs: number, { keepMs }: FarmSettings): number {
  return timeMs - (timeMs % Math.ceil(keepMs / 2));
}

export class Pieces {
  private readonly sent = new Map<string, Promise<void>>();
  private sentAtBreak = 0;
  /** By hash, with the latest last. Every recording of a program holds the same pieces of it. */
  private readonly remembered = new Map<string, { size: number; data: Promise<Uint8Array> }>();
  private rememberedBytes = 0;

  private constructor(
    private readonly connection: Connection,
    private readonly objects: ObjectStore,
    private readonly uploads: Table<Empty>,
  ) {}

  static async open(connection: Connection): Promise<Pieces> {
    const objects = await connection.persist(() => connection.client.views.os(PIECE_BUCKET));
    return new Pieces(connection, objects, await Table.open(connection, UPLOADS));
  }

  /** Sends nothing if the farm has it. */
  async put(generation: number, data: Uint8Array): Promise<Piece> {
    // The server may have come back with another disk.
    if (this.sentAtBreak !== this.connection.breaks || this.sent.size > MAX_KNOWN_NAMES) this.sent.clear();
    this.sentAtBreak = this.connection.breaks;
    const hash = hashOf(data);
    const name = `${generation}/${hash}`;
    const sending = this.sent.get(name) ?? this.send(name, data);
    this.sent.set(name, sending);
    sending.catch(() => this.sent.delete(name));
    await sending;
    return { hash, size: data.length, data: new Uint8Array() };
  }

  get(generation: number, { hash, size, data }: Piece): Promise<Uint8Array> {
    if (hash === '') return Promise.resolve(data);
    const entry = this.remembered.get(hash) ?? {
      size,
      data: this.connection.persist(() => this.receive(`${generation}/${hash}`, hash, size)),
    };
    this.forget(hash);
    this.remembered.set(hash, entry);
    this.rememberedBytes += entry.size;
    entry.data.catch(() => this.forget(hash));
    for (const oldest of this.remembered.keys()) {
      if (this.rememberedBytes <= REMEMBERED_BYTES) break;
      this.forget(oldest);
    }
    return entry.data;
  }

  private forget(hash: string): void {
    this.rememberedBytes -= this.remembered.get(hash)?.size ?? 0;
    this.remembered.delete(hash);
  }

  private async send(name: string, data: Uint8Array): Promise<void> {
    // Every worker has the same pieces of a new program's recording at the same moment, and only one should send them.
    // Besides the traffic, NATS 2.9 counts the chunks of those who lose against its capacity until it restarts.
    for (; ; await rest(ASK_AGAIN_MS)) {
      const info = await this.connection.persist(() => this.objects.info(name));
      if (info && (await this.isWhole(info))) return;
      if (info) return this.upload(name, data, info.revision);
      if (await this.uploads.create(name, {})) return this.upload(name, data, 0);
    }
  }

  /** The client removes an object's chunks, and leaves its name, when it misses the answer to a put that succeeded. */
  private async isWhole({ nuid, chunks }: ObjectInfo): Promise<boolean> {
    const subject = `$O.${PIECE_BUCKET}.C.${nuid}`;
    return (await this.connection.countMessages(`OBJ_${PIECE_BUCKET}`, subject)) === chunks;
  }

  private async upload(name: string, data: Uint8Array, revision: number): Promise<void> {
    let tries = 0;
    await this.connection.persist(async () => {
      // Of two senders at once, the second loses. A repeat replaces what it finds, which may be its own without chunks.
      const options = { timeout: REQUEST_TIMEOUT_MS, previousRevision: tries++ === 0 ? revision : undefined };
      await this.objects.putBlob({ name }, data, options).catch((error: unknown) => {
        if (apiCodeOf(error) !== ApiCode.WrongLastSequence) throw error;
      });
    });
  }

  private async receive(name: string, hash: string, size: number): Promise<Uint8Array> {
    const object = await this.objects.get(name);
    if (!object) throw new ConsoleError(`the farm no longer has the file ${name}; it has expired`);
    object.error.catch(() => undefined);
    const reader = object.data.getReader();
    // The client would wait for ever for chunks that are gone.
    const timer = setTimeout(() => void reader.cancel().catch(() => undefined), REQUEST_TIMEOUT_MS);
    const chunks: Uint8Array[] = [];
    try {
      for (let read; !(read = await reader.read()).done; timer.refresh()) chunks.push(read.value);
    } finally {
      clearTimeout(timer);
    }
    const data = Buffer.concat(chunks);
    if (data.length < object.info.size) {
      const latest = await this.objects.info(name);
      if (latest && (await this.isWhole(latest))) throw NatsError.errorForCode(ErrorCode.Timeout);
      throw new ConsoleError(`the farm has lost part of the file ${name}; the next submission sends it again`);
    }
    if (data.length !== size || hashOf(data) !== hash) throw new ConsoleError(`the farm's file ${name} is damaged`);
    return data;
  }
}
