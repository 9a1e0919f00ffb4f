import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { DelimitedReader } from '#mesh/delimited-file';
import { TRACE_FILE, TRACE_VERSION } from '#mesh/run-files';
import { TraceEntry, type TracedOutput, type TracedReply, type TracedRequest } from '#proto/trace';
import { UsageError } from '../errors';

export interface TracedCall {
  request: TracedRequest;
  /** Absent for a call that was still waiting when the trace ended. */
  reply?: TracedReply;
  firmware: number;
}

export type TraceEvent =
  | ({ kind: 'call' } & TracedCall)
  | { kind: 'frame'; timeNs: number }
  | ({ kind: 'output' } & TracedOutput)
  /** Says why the trace lacks the rest of the run. */
  | { kind: 'cut'; why: string };

function tryDecode(data: Uint8Array): TraceEntry['entry'] | 'damaged' {
  try {
    return TraceEntry.decode(data).entry;
  } catch {
    return 'damaged';
  }
}

/** Streams a run's trace. A call comes when it is answered, and those that never were come last. */
export function* readTrace(runFolder: string): Generator<TraceEvent> {
  const file = path.join(runFolder, TRACE_FILE);
  if (!existsSync(file) || !statSync(file).isFile())
    throw new UsageError(`${runFolder} is not a run folder: it has no ${TRACE_FILE}`);
  const reader = new DelimitedReader(file);
  const waiting = new Map<number, TracedRequest>();
  let [firmware, why] = [0, ''];
  try {
    for (const { data } of reader.frames()) {
      const entry = tryDecode(data);
      if (!firmware && (entry === 'damaged' || entry?.$case !== 'header'))
        throw new UsageError(`${file} is not a trace`);
      if (entry === 'damaged') {
        why = 'the rest of the trace is damaged';
        break;
      }
      if (entry?.$case === 'header' && entry.value.version > TRACE_VERSION)
        throw new UsageError(`${file} is from a later version of Atoll`);
      if (entry?.$case === 'header') firmware = entry.value.firmware;
      if (entry?.$case === 'request') waiting.set(entry.value.id, entry.value);
      if (entry?.$case === 'frameAtNs') yield { kind: 'frame', timeNs: entry.value };
      if (entry?.$case === 'output') yield { kind: 'output', ...entry.value };
      if (entry?.$case === 'cutAtNs') why = 'the trace reached its size limit here';
      if (entry?.$case !== 'reply') continue;
      const request = waiting.get(entry.value.id);
      waiting.delete(entry.value.id);
      if (request) yield { kind: 'call', request, reply: entry.value, firmware };
    }
    for (const request of waiting.values()) yield { kind: 'call', request, firmware };
    if (why || reader.isTorn) yield { kind: 'cut', why: why || 'the trace was cut short while it was being written' };
  } finally {
    reader.close();
  }
}

export function* readCalls(runFolder: string): Generator<TracedCall> {
  for (const event of readTrace(runFolder)) if (event.kind === 'call') yield event;
}
