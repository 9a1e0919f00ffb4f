// A run's trace.bin as columns, which filters and plots scan. A call is decoded only when it is shown.
// The kernel appends to the file whoever watches, so a live run is followed by reading what is new.
import path from 'node:path';
import { CLOSE_SESSION } from '#horizon/ipc/framing';
import { SUCCESS } from '#horizon/result';
import { TRACE_FILE } from '#mesh/run-files';
import { TraceEntry, type TracedRequest } from '#proto/trace';
import { decodeCall, hasFailed, type TracedCall } from '../../runner/index';
import { Column } from './column';
import { GrowingFile } from './growing-file';
import { Cursor, DamageError, Interner } from './wire';

// Field numbers of trace.proto.
const EntryField = { Header: 1, Request: 2, Reply: 3, Cut: 4, Frame: 5, Output: 6 } as const;
const RequestField = { Id: 1, Time: 2, Thread: 3, Caller: 4, Port: 6, Command: 9, Fault: 13 } as const;
const ReplyField = { Id: 1, Time: 2, Result: 3 } as const;

export const Flag = { failed: 1, deferred: 2, unimplemented: 4, injected: 8, success: 16 } as const;
export const NO_CALL = -1;
/** The `ret` of a socket call that fails. */
const MINUS_ONE = Buffer.alloc(4, 0xff);

/** What all calls of one command on one port share. */
export interface Kind extends Pick<TracedRequest, 'sysmodule' | 'port' | 'interface' | 'command'> {
  isUnimplemented: boolean;
  /** How many calls each caller has made. */
  callsBy: Map<number, number>;
}

export class TraceIndex {
  // By call; a call's id is its index plus one.
  readonly timeNs = new Column(Float64Array);
  readonly latencyNs = new Column(Float64Array);
  readonly kind = new Column();
  readonly caller = new Column();
  readonly result = new Column(Float64Array);
  readonly flags = new Column();
  private readonly requestOffset = new Column();
  private readonly replyOffset = new Column();
  // By entry of the file.
  readonly entryEnd = new Column();
  readonly entryCall = new Column();

  readonly kinds: Kind[] = [];
  readonly callers: string[] = [];
  /** Those other than success. */
  readonly results = new Set<number>();
  readonly frameTimesNs = new Column(Float64Array);
  readonly outputTimesNs = new Column(Float64Array);
  private readonly outputOffset = new Column();
  endNs = 0;
  /** Why the trace lacks the rest of the run, if it does. */
  gap: string | undefined;

  private readonly file: GrowingFile;
  private readonly cursor = new Cursor(new Uint8Array());
  private readonly kindIds = new Interner();
  private readonly callerNames = new Interner();
  /** By thread id, or by a negative number for a sysmodule. */
  private readonly callerIds = new Map<number, number>();
  private indexedSize = 0;
  private firmware = 0;

  constructor(runFolder: string) {
    this.file = new GrowingFile(path.join(runFolder, TRACE_FILE));
  }

  get bytes(): Buffer {
    return this.file.bytes;
  }

  get length(): number {
    return this.timeNs.length;
  }

  get isTorn(): boolean {
    return !this.gap && this.indexedSize < this.bytes.length;
  }

  catchUp(): void {
    if (this.gap || !this.file.catchUp()) return;
    const { cursor, bytes } = this;
    cursor.bytes = bytes;
    try {
      while (this.indexedSize < bytes.length) {
        cursor.position = this.indexedSize;
        const end = cursor.varint() + cursor.position;
        if (end > bytes.length) return;
        this.entryCall.push(this.addEntry(this.indexedSize, end));
        this.entryEnd.push((this.indexedSize = end));
      }
    } catch {
      this.gap = 'the rest of the trace is damaged';
    }
  }

  call(index: number): TracedCall {
    const request = this.entryAt(this.requestOffset.at(index));
    const reply = this.replyOffset.at(index) ? this.entryAt(this.replyOffset.at(index)) : undefined;
    if (request?.$case !== 'request') throw new DamageError();
    return { request: request.value, firmware: this.firmware, ...(reply?.$case === 'reply' && { reply: reply.value }) };
  }

  outputText(index: number): string {
    const entry = this.entryAt(this.outputOffset.at(index));
    return entry?.$case === 'output' ? entry.value.text : '';
  }

  private entryAt(offset: number): TraceEntry['entry'] {
    const cursor = new Cursor(this.bytes);
    cursor.position = offset;
    const size = cursor.varint();
    return TraceEntry.decode(this.bytes.subarray(cursor.position, cursor.position + size)).entry;
  }

  /** Returns the call that it belongs to. */
  private addEntry(offset: number, end: number): number {
    const { cursor } = this;
    const field = cursor.field();
    if (cursor.position !== end) throw new DamageError();
    if (field === EntryField.Request || field === EntryField.Reply) {
      cursor.position = cursor.value;
      return field === EntryField.Request ? this.addRequest(offset, end) : this.addReply(offset, end);
    }
    if (field === EntryField.Frame) this.frameTimesNs.push((this.endNs = cursor.value));
    if (field === EntryField.Cut) this.gap = 'the trace reached its size limit, and lacks the rest of the run';
    const entry = field === EntryField.Header || field === EntryField.Output ? this.entryAt(offset) : undefined;
    if (entry?.$case === 'header') this.firmware = entry.value.firmware;
    if (entry?.$case === 'output') {
      this.outputTimesNs.push((this.endNs = entry.value.timeNs));
      this.outputOffset.push(offset);
    }
    return NO_CALL;
  }

  private addRequest(offset: number, end: number): number {
    const { cursor, bytes, length: index } = this;
    let timeNs = 0;
    let callerKey = 0;
    let namesStart = 0;
    let namesEnd = 0;
    // Until its reply comes.
    let flags: number = Flag.deferred;
    while (cursor.position < end) {
      const start = cursor.position;
      const field = cursor.field();
      if (cursor.position > end || (field === RequestField.Id && cursor.value !== index + 1)) throw new DamageError();
      if (field === RequestField.Time) timeNs = cursor.value;
      else if (field === RequestField.Thread) callerKey = cursor.value;
      else if (field === RequestField.Caller) callerKey = ~this.callerNames.idOf(bytes, cursor.value, cursor.position);
      else if (field === RequestField.Fault) flags |= Flag.injected;
      else if (field >= RequestField.Port && field <= RequestField.Command) {
        namesStart ||= start;
        namesEnd = cursor.position;
      }
    }
    this.requestOffset.push(offset);
    this.replyOffset.push(0);
    const kindId = this.kindIds.idOf(bytes, namesStart, namesEnd);
    const kind = this.kinds[kindId] ?? this.addKind(index);
    const caller = this.callerIds.get(callerKey) ?? this.addCaller(callerKey, index);
    kind.callsBy.set(caller, (kind.callsBy.get(caller) ?? 0) + 1);
    this.timeNs.push((this.endNs = timeNs));
    this.latencyNs.push(0);
    this.kind.push(kindId);
    this.caller.push(caller);
    this.result.push(NaN);
    this.flags.push(flags | (kind.isUnimplemented ? Flag.unimplemented : 0));
    return index;
  }

  private addKind(index: number): Kind {
    const { sysmodule, port, interface: table, command, isUnimplemented } = decodeCall(this.call(index));
    const kind = { sysmodule, port, interface: table, command, isUnimplemented, callsBy: new Map() };
    this.kinds.push(kind);
    return kind;
  }

  private addCaller(key: number, index: number): number {
    this.callerIds.set(key, this.callers.length);
    return this.callers.push(decodeCall(this.call(index)).caller) - 1;
  }

  private addReply(offset: number, end: number): number {
    const { cursor } = this;
    let index = NO_CALL;
    let timeNs = 0;
    let result: number = SUCCESS;
    while (cursor.position < end) {
      const field = cursor.field();
      if (field === ReplyField.Id) index = cursor.value - 1;
      else if (field === ReplyField.Time) timeNs = cursor.value;
      else if (field === ReplyField.Result) result = cursor.value;
    }
    const kind = index >= 0 && index < this.length ? this.kinds[this.kind.at(index)] : undefined;
    if (!kind) throw new DamageError();
    if (kind.command === CLOSE_SESSION) result = SUCCESS;
    const latencyNs = (this.endNs = timeNs) - this.timeNs.at(index);
    this.replyOffset.set(index, offset);
    this.latencyNs.set(index, latencyNs);
    this.result.set(index, result);
    if (result !== SUCCESS) this.results.add(result);
    const mayHaveErrno = kind.sysmodule === 'sockets' && this.bytes.subarray(offset, end).includes(MINUS_ONE);
    const isFailure = result !== SUCCESS || (mayHaveErrno && hasFailed(decodeCall(this.call(index))));
    const kept = this.flags.at(index) & (latencyNs > 0 ? ~0 : ~Flag.deferred);
    this.flags.set(index, kept | (isFailure ? Flag.failed : Flag.success));
    return index;
  }
}
