// A run's trace.bin as columns, which filters and plots scan. A call is decoded only when it is shown.
// The kernel appends to the file whoever watches, so a live run is followed by reading what is new.
import path from 'node:path';
import { CLOSE_SESSION } from '#horizon/ipc/framing';
import { SUCCESS } from '#horizon/result';
import { TRACE_FILE } from '#mesh/run-files';
import { TraceEntry } from '#proto/trace';
import { decodeCall, hasFailed, type TracedCall } from '../../runner/index';
import { bisect, Column } from './column';
import { Kinds, type Kind } from './kinds';
import { TraceFile } from './trace-file';
import { Cursor, DamageError, Interner } from './wire';

// Field numbers of trace.proto.
const EntryField = { Header: 1, Request: 2, Reply: 3, Cut: 4, Frame: 5, Output: 6 } as const;
const RequestField = {
  Id: 1,
  Time: 2,
  Thread: 3,
  Caller: 4,
  Port: 6,
  Command: 9,
  IsDomain: 10,
  Message: 11,
  Fault: 13,
} as const;
const ReplyField = { Id: 1, Time: 2, Result: 3 } as const;

export const Flag = { failed: 1, deferred: 2, unimplemented: 4, injected: 8, success: 16, domain: 32 } as const;
export const NO_CALL = -1;

/** Whole entries of the file, in memory until the next window is read. */
export interface Window {
  cursor: Cursor;
  /** Of its first byte in the file. */
  offset: number;
  firstEntry: number;
  endEntry: number;
}

/** The `ret` of a socket call that fails. */
function hasMinusOne({ view }: Cursor, start: number, end: number): boolean {
  for (let at = start; at + 4 <= end; at++) if (view.getInt32(at, true) === -1) return true;
  return false;
}

export class TraceIndex {
  // By call; a call's id is its index plus one.
  readonly timeNs = new Column(Float64Array);
  readonly latencyNs = new Column(Float64Array);
  readonly kind = new Column();
  readonly caller = new Column();
  readonly result = new Column(Float64Array);
  readonly flags = new Column();
  readonly requestEntry = new Column();
  /** 0 while there is no reply. */
  private readonly replyEntry = new Column();
  // By entry of the file.
  readonly entryEnd = new Column();
  readonly entryCall = new Column();

  readonly callers: string[] = [];
  /** Those other than success. */
  readonly results = new Set<number>();
  readonly frameTimesNs = new Column(Float64Array);
  readonly outputTimesNs = new Column(Float64Array);
  private readonly outputEntry = new Column();
  endNs = 0;
  /** How much of the file is indexed. */
  size = 0;
  /** Why the trace lacks the rest of the run, if it does. */
  gap: string | undefined;

  private readonly file: TraceFile;
  private fileSize = 0;
  /** Of the entry that the latest window cut short. */
  private pendingSize = 0;
  private readonly kindIds = new Kinds(() => decodeCall(this.call(this.length)));
  private readonly callerNames = new Interner();
  /** By thread id, or by a negative number for a sysmodule. */
  private readonly callerIds = new Map<number, number>();
  private firmware = 0;

  constructor(runFolder: string) {
    this.file = new TraceFile(path.join(runFolder, TRACE_FILE));
  }

  get kinds(): Kind[] {
    return this.kindIds.all;
  }

  get length(): number {
    return this.timeNs.length;
  }

  get isTorn(): boolean {
    return !this.gap && this.size < this.fileSize;
  }

  /** Indexes the next piece of the file, and says whether there is more. */
  advance(): boolean {
    if (this.gap) return false;
    this.fileSize = this.file.measure();
    if (this.size + (this.pendingSize || 1) > this.fileSize) return false;
    const offset = this.size;
    const cursor = new Cursor(this.file.window(offset, this.pendingSize));
    const { length } = cursor.bytes;
    this.pendingSize = 0;
    try {
      for (let start = 0, end; start < length; start = end) {
        cursor.position = start;
        end = cursor.varint() + cursor.position;
        if (!(end <= length)) {
          // The entry's length may itself have been cut short, and so be too small.
          this.pendingSize = end - start || Infinity;
          break;
        }
        this.entryEnd.push((this.size = offset + end));
        this.entryCall.push(this.addEntry(cursor, end));
      }
    } catch {
      this.gap = 'the rest of the trace is damaged';
    }
    return length > 0 && offset + length < this.fileSize;
  }

  entryStart(entry: number): number {
    return entry > 0 ? this.entryEnd.at(entry - 1) : 0;
  }

  /** All that is indexed, for a search. */
  *windows(): Generator<Window> {
    const { entryEnd, entryCall } = this;
    for (let firstEntry = 0, endEntry; firstEntry < entryCall.length; firstEntry = endEntry) {
      const offset = this.entryStart(firstEntry);
      const bytes = this.file.window(offset, entryEnd.at(firstEntry) - offset);
      endEntry = bisect(entryCall.length, (entry) => entryEnd.at(entry) <= offset + bytes.length);
      if (endEntry <= firstEntry) throw new DamageError('the trace has shrunk since it was opened');
      yield { cursor: new Cursor(bytes), offset, firstEntry, endEntry };
    }
  }

  call(index: number): TracedCall {
    const request = this.entryAt(this.requestEntry.at(index));
    const reply = this.replyEntry.at(index) ? this.entryAt(this.replyEntry.at(index)) : undefined;
    if (request?.$case !== 'request') throw new DamageError('the trace has changed since it was opened');
    return { request: request.value, firmware: this.firmware, ...(reply?.$case === 'reply' && { reply: reply.value }) };
  }

  outputText(index: number): string {
    const entry = this.entryAt(this.outputEntry.at(index));
    return entry?.$case === 'output' ? entry.value.text : '';
  }

  private entryAt(entry: number): TraceEntry['entry'] {
    const start = this.entryStart(entry);
    const cursor = new Cursor(this.file.read(start, this.entryEnd.at(entry) - start));
    cursor.varint();
    return TraceEntry.decode(cursor.bytes.subarray(cursor.position)).entry;
  }

  /** The index of the entry that is being added. */
  private get nextEntry(): number {
    return this.entryCall.length;
  }

  /** Returns the call that it belongs to. */
  private addEntry(cursor: Cursor, end: number): number {
    const field = cursor.field();
    if (cursor.position !== end) throw new DamageError();
    if (field === EntryField.Request || field === EntryField.Reply) {
      cursor.position = cursor.value;
      return field === EntryField.Request ? this.addRequest(cursor, end) : this.addReply(cursor, end);
    }
    if (field === EntryField.Frame) this.frameTimesNs.push((this.endNs = cursor.value));
    if (field === EntryField.Cut) this.gap = 'the trace reached its size limit, and lacks the rest of the run';
    const entry = field === EntryField.Header || field === EntryField.Output ? this.entryAt(this.nextEntry) : undefined;
    if (entry?.$case === 'header') this.firmware = entry.value.firmware;
    if (entry?.$case === 'output') {
      this.outputTimesNs.push((this.endNs = entry.value.timeNs));
      this.outputEntry.push(this.nextEntry);
    }
    return NO_CALL;
  }

  private addRequest(cursor: Cursor, end: number): number {
    const index = this.length;
    let timeNs = 0;
    let callerKey = 0;
    const places = { namesStart: 0, namesEnd: 0, messageStart: 0, messageEnd: 0 };
    // Until its reply comes.
    let flags: number = Flag.deferred;
    while (cursor.position < end) {
      const start = cursor.position;
      const field = cursor.field();
      if (cursor.position > end || (field === RequestField.Id && cursor.value !== index + 1)) throw new DamageError();
      if (field === RequestField.Time) timeNs = cursor.value;
      else if (field === RequestField.Thread) callerKey = cursor.value;
      else if (field === RequestField.Caller) callerKey = ~this.callerNames.idOf(cursor, cursor.value, cursor.position);
      else if (field === RequestField.Fault) flags |= Flag.injected;
      else if (field === RequestField.IsDomain) flags |= Flag.domain;
      else if (field === RequestField.Message) {
        places.messageStart = cursor.value;
        places.messageEnd = cursor.position;
      } else if (field >= RequestField.Port && field <= RequestField.Command) {
        places.namesStart ||= start;
        places.namesEnd = cursor.position;
      }
    }
    this.requestEntry.push(this.nextEntry);
    this.replyEntry.push(0);
    const kindId = this.kindIds.idOf(cursor, places);
    const kind = this.kinds[kindId] as Kind;
    const caller = this.callerIds.get(callerKey) ?? this.addCaller(callerKey, index);
    kind.callsBy[caller] = (kind.callsBy[caller] ?? 0) + 1;
    this.timeNs.push((this.endNs = timeNs));
    this.latencyNs.push(0);
    this.kind.push(kindId);
    this.caller.push(caller);
    this.result.push(NaN);
    this.flags.push(flags | (kind.isUnimplemented ? Flag.unimplemented : 0));
    return index;
  }

  private addCaller(key: number, index: number): number {
    this.callerIds.set(key, this.callers.length);
    return this.callers.push(decodeCall(this.call(index)).caller) - 1;
  }

  private addReply(cursor: Cursor, end: number): number {
    const start = cursor.position;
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
    if (result !== SUCCESS && kind.command === CLOSE_SESSION) result = SUCCESS;
    const latencyNs = (this.endNs = timeNs) - this.timeNs.at(index);
    this.replyEntry.set(index, this.nextEntry);
    this.latencyNs.set(index, latencyNs);
    this.result.set(index, result);
    if (result !== SUCCESS) this.results.add(result);
    const mayHaveErrno = kind.isSocketCall && hasMinusOne(cursor, start, end);
    const isFailure = result !== SUCCESS || (mayHaveErrno && hasFailed(decodeCall(this.call(index))));
    const kept = this.flags.at(index) & (latencyNs > 0 ? ~0 : ~Flag.deferred);
    this.flags.set(index, kept | (isFailure ? Flag.failed : Flag.success));
    return index;
  }
}
