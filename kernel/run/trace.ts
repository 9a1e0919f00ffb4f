// Writes trace.bin, and keeps the run's digest, which covers the same events with their buffers whole.
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Pointer } from '#horizon/ipc/message';
import { DelimitedWriter } from '#mesh/delimited-file';
import { encoderOf } from '#mesh/message-type';
import { TRACE_FILE, TRACE_VERSION } from '#mesh/run-files';
import type { Handle } from '#proto/hipc';
import { TraceEntry } from '#proto/trace';
import type { Caller } from '../ipc/router';
import type { ClientSession, Request, Response, Slot } from '../ipc/session';
import type { Identity } from '../ipc/targets';
import { describeHandle } from '../sysmodules/objects';
import type { Clock } from '../threads/clock';

const BUFFER_LIMIT = 1024;
const MAX_TRACE_SIZE = 256 << 20;

const encodeEntry = encoderOf(TraceEntry);
const describe = (object: Slot): Handle => describeHandle(object);

export class Trace {
  private readonly hash = createHash('sha256');
  private readonly writer: DelimitedWriter;
  /** Whether it has reached its size limit. */
  isCut = false;
  private lastCallId = 0;

  constructor(
    private readonly clock: Clock,
    runFolder: string,
    firmware: number,
  ) {
    this.writer = new DelimitedWriter(path.join(runFolder, TRACE_FILE));
    this.append({ $case: 'header', value: { version: TRACE_VERSION, firmware, bufferLimit: BUFFER_LIMIT } });
  }

  /** Returns the id by which the reply refers to it. */
  request(session: ClientSession, { table, name }: Identity, request: Request, caller: Caller, fault = ''): number {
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
      fault,
      isDomain: session.target instanceof Map,
      message: {
        type: request.type,
        processId: request.processId,
        copyHandles: request.copyHandles.map(describe),
        moveHandles: request.moveHandles.map(describe),
        pointers: request.pointers.map(this.cutPointer),
        exchangeBuffers: request.exchangeBuffers.map(this.cut),
        sendBuffers: request.sendBuffers.map(this.cut),
        receiveContents: request.receiveContents.map(this.cut),
        receiveBuffers: request.receiveBuffers,
        receiveList: request.receiveList,
        rawData: request.rawData,
      },
      sendSizes: request.sendBuffers.map(({ length }) => length),
    };
    this.record({ $case: 'request', value });
    return value.id;
  }

  reply(id: number, result: number, response: Response | undefined): void {
    const message = response && {
      copyHandles: response.copyHandles.map(describe),
      moveHandles: response.moveHandles.map(describe),
      pointers: response.pointers.map(this.cutPointer),
      exchangeBuffers: response.exchangeBuffers.map(this.cut),
      receiveBuffers: response.receiveBuffers.map(this.cut),
      rawData: response.rawData,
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
    this.writer.flush();
  }

  /** Returns the digest. */
  finish(): string {
    this.writer.close();
    return this.hash.digest('hex');
  }

  /** The order in which a message's buffers are cut is part of the digest. */
  private readonly cut = (data: Uint8Array): Uint8Array => {
    if (data.length <= BUFFER_LIMIT) return data;
    this.hash.update(data);
    return data.subarray(0, BUFFER_LIMIT);
  };

  private readonly cutPointer = ({ index, data }: Pointer): Pointer => ({ index, data: this.cut(data) });

  private record(entry: TraceEntry['entry']): void {
    this.hash.update(this.append(entry));
    if (this.isCut || this.writer.size <= MAX_TRACE_SIZE) return;
    this.append({ $case: 'cutAtNs', value: this.clock.now });
    this.isCut = true;
  }

  private append(entry: TraceEntry['entry']): Uint8Array {
    const data = encodeEntry({ entry });
    if (!this.isCut) this.writer.append(data);
    return data;
  }
}
