// Writes trace.bin, and keeps the run's digest, which covers the same events with their buffers whole.
import { createHash } from 'node:crypto';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { BinaryWriter } from '@bufbuild/protobuf/wire';
import { TraceEntry } from '#proto/trace';
import type { Caller } from '../ipc/router';
import type { ClientSession, Request, Response, Slot } from '../ipc/session';
import type { Identity } from '../ipc/targets';
import { describeHandle } from '../sysmodules/objects';
import type { Clock } from '../threads/clock';

const TRACE_VERSION = 1;
const BUFFER_LIMIT = 1024;
const MAX_TRACE_SIZE = 256 << 20;
const BATCH_ENTRIES = 256;

export class Trace {
  private readonly hash = createHash('sha256');
  private readonly file: number;
  private batch = new BinaryWriter();
  private batchEntries = 0;
  private size = 0;
  private lastCallId = 0;

  constructor(
    private readonly clock: Clock,
    runFolder: string,
    firmware: number,
  ) {
    this.file = openSync(path.join(runFolder, 'trace.bin'), 'w');
    this.append({ $case: 'header', value: { version: TRACE_VERSION, firmware, bufferLimit: BUFFER_LIMIT } });
  }

  /** Returns the id by which the reply refers to it. */
  request(session: ClientSession, { table, name }: Identity, request: Request, caller: Caller): number {
    const isGuest = typeof caller !== 'string';
    const value = {
      id: ++this.lastCallId,
      timeNs: this.clock.now,
      threadId: isGuest ? caller.id : 0,
      caller: isGuest ? '' : caller,
      session: session.id,
      port: session.port,
      sysmodule: session.serverName,
      interface: table?.name ?? '',
      command: name,
      isDomain: session.target instanceof Map,
      message: {
        ...request,
        ...this.abridge(request),
        sendBuffers: request.sendBuffers.map(this.cut),
        receiveContents: request.receiveContents.map(this.cut),
      },
      sendSizes: request.sendBuffers.map(({ length }) => length),
    };
    this.record({ $case: 'request', value });
    return value.id;
  }

  reply(id: number, result: number, response: Response | undefined): void {
    const message = response && {
      ...response,
      ...this.abridge(response),
      receiveBuffers: response.receiveBuffers.map(this.cut),
    };
    const receiveSizes = response?.receiveBuffers.map(({ length }) => length) ?? [];
    this.record({ $case: 'reply', value: { id, timeNs: this.clock.now, result, message, receiveSizes } });
  }

  frame(): void {
    this.record({ $case: 'frameAtNs', value: this.clock.now });
  }

  output(text: string): void {
    this.record({ $case: 'output', value: { timeNs: this.clock.now, text } });
  }

  addToDigest(data: Uint8Array): void {
    this.hash.update(data);
  }

  flush(): void {
    if (this.batchEntries === 0) return;
    if (this.size > MAX_TRACE_SIZE) return;
    this.write();
    if (this.size <= MAX_TRACE_SIZE) return;
    this.append({ $case: 'cutAtNs', value: this.clock.now });
    this.write();
  }

  /** Returns the digest. */
  finish(): string {
    try {
      this.flush();
    } finally {
      closeSync(this.file);
    }
    return this.hash.digest('hex');
  }

  private readonly cut = (data: Uint8Array): Uint8Array => {
    if (data.length <= BUFFER_LIMIT) return data;
    this.hash.update(data);
    return data.subarray(0, BUFFER_LIMIT);
  };

  private abridge({ copyHandles, moveHandles, pointers, exchangeBuffers }: Request | Response) {
    const describe = (object: Slot) => describeHandle(object);
    return {
      copyHandles: copyHandles.map(describe),
      moveHandles: moveHandles.map(describe),
      pointers: pointers.map(({ index, data }) => ({ index, data: this.cut(data) })),
      exchangeBuffers: exchangeBuffers.map(this.cut),
    };
  }

  private record(entry: TraceEntry['entry']): void {
    this.hash.update(this.append(entry));
    if (this.batchEntries >= BATCH_ENTRIES) this.flush();
  }

  private append(entry: TraceEntry['entry']): Uint8Array {
    const data = TraceEntry.encode({ entry }).finish();
    if (this.size <= MAX_TRACE_SIZE || entry?.$case === 'cutAtNs') {
      this.batch.bytes(data);
      this.batchEntries++;
    }
    return data;
  }

  private write(): void {
    const data = this.batch.finish();
    this.batch = new BinaryWriter();
    this.batchEntries = 0;
    this.size += data.length;
    writeFileSync(this.file, data);
  }
}
