import { Result } from '#horizon/result';
import type { CallFilter, CallQuery } from '../schemas';
import { bisect } from './column';
import { findNumber, parseNumberQuery } from './number-search';
import { Flag, NO_CALL, type TraceIndex } from './trace-index';

/** A number with fewer digits turns up by chance in the bytes of most messages. */
const MIN_DIGITS_AS_TEXT = 3;

/** Names and results match in any letter case. The bytes of messages, such as paths, match as they are. */
function findText(trace: TraceIndex, text: string): Uint8Array {
  const has = (name: string): boolean => name.toLowerCase().includes(text.toLowerCase());
  const kinds = trace.kinds.map((kind) =>
    has(`${kind.sysmodule} ${kind.port} ${kind.interface}.${kind.command} ${kind.nested?.command ?? ''}`),
  );
  const results = new Set([...trace.results].filter((code) => has(Result.of(code).toString())));
  const found = new Uint8Array(trace.length);
  for (let call = 0; call < found.length; call++) {
    found[call] = Number(kinds[trace.kind.at(call)] || (results.size > 0 && results.has(trace.result.at(call))));
  }

  const { entryEnd, entryCall } = trace;
  const needle = Buffer.from(text);
  for (const { cursor, offset, firstEntry, endEntry } of trace.windows()) {
    let hit = -1;
    for (let entry = firstEntry, start = 0; entry < endEntry; start = entryEnd.at(entry++) - offset) {
      const call = entryCall.at(entry);
      if (call === NO_CALL || found[call]) continue;
      if (hit < start) hit = cursor.bytes.indexOf(needle, start);
      if (hit < 0) break;
      if (offset + hit + needle.length <= entryEnd.at(entry)) found[call] = 1;
    }
  }
  return found;
}

function search(trace: TraceIndex, text: string): Uint8Array {
  const number = parseNumberQuery(text);
  const isText = !number || (!number.field && text.length >= MIN_DIGITS_AS_TEXT);
  const found = isText ? findText(trace, text) : new Uint8Array(trace.length);
  if (number) findNumber(trace, number, found);
  return found;
}

function select(trace: TraceIndex, { service, caller, result, text }: CallFilter): Uint32Array {
  const kinds = trace.kinds.map(({ sysmodule, port }) => !service || service === sysmodule || service === port);
  const callers = trace.callers.map((name) => !caller || name === caller);
  const flag = result ? Flag[result] : 0;
  const found = text ? search(trace, text) : undefined;
  const selected = new Uint32Array(trace.length);
  let count = 0;
  for (let call = 0; call < selected.length; call++) {
    if (!kinds[trace.kind.at(call)] || !callers[trace.caller.at(call)]) continue;
    if ((trace.flags.at(call) & flag) === flag && (!found || found[call])) selected[count++] = call;
  }
  return selected.subarray(0, count);
}

/** Remembers the latest selection, of which a scrolling list asks for one page after another. */
export class Selector {
  private latest: { key: string; calls: Uint32Array } | undefined;

  constructor(private readonly trace: TraceIndex) {}

  /** Indices of calls, in order. */
  select({ service, caller, result, text }: CallFilter): Uint32Array {
    const key = JSON.stringify([service, caller, result, text, this.trace.size]);
    if (this.latest?.key !== key) this.latest = { key, calls: select(this.trace, { service, caller, result, text }) };
    return this.latest.calls;
  }

  /** Where in a selection the page that is asked for starts. */
  startOf(calls: Uint32Array, { offset, limit, at, id, last }: CallQuery): number {
    if (at !== undefined) return bisect(calls.length, (position) => this.trace.timeNs.at(calls[position] ?? 0) < at);
    if (id !== undefined) return bisect(calls.length, (position) => (calls[position] ?? 0) + 1 < id);
    return last ? Math.max(0, calls.length - limit) : offset;
  }
}
