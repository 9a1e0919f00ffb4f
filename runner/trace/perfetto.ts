// The JSON trace format, which Perfetto and chrome://tracing open. Its times are microseconds of guest time.
import { MICROSECOND } from '#horizon/time';
import type { DecodedCall } from './decode';
import { formatFields, titleOf } from './format';
import type { TraceEvent } from './read';

export type ShownEvent = Exclude<TraceEvent, { kind: 'call' | 'cut' }> | ({ kind: 'call' } & DecodedCall);

/** A call that is answered at once takes no guest time, and would be invisible. */
const LEAST_DURATION_US = 1;

export function* perfettoLines(events: Iterable<ShownEvent>): Generator<string> {
  const tracks = new Map<string, number>();
  const line = (event: object): string => `,\n${JSON.stringify({ pid: 1, ...event })}`;
  yield `{"traceEvents":[\n${JSON.stringify({ ph: 'M', pid: 1, name: 'process_name', args: { name: 'console' } })}`;
  for (const event of events) {
    const track = event.kind === 'call' ? event.caller : event.kind;
    if (!tracks.has(track)) {
      tracks.set(track, tracks.size + 1);
      yield line({ ph: 'M', tid: tracks.size, name: 'thread_name', args: { name: track } });
    }
    const place = { tid: tracks.get(track), ts: event.timeNs / MICROSECOND };
    if (event.kind !== 'call') {
      yield line({ ...place, ph: 'i', s: 't', name: event.kind === 'output' ? event.text.trimEnd() : 'frame' });
      continue;
    }
    const { input, output = {}, result, fault, latencyNs = 0 } = event;
    const args = {
      input: formatFields(input),
      output: formatFields(output),
      result: result?.text ?? 'no reply',
      fault,
    };
    const dur = Math.max(latencyNs / MICROSECOND, LEAST_DURATION_US);
    yield line({ ...place, ph: 'X', dur, name: titleOf(event), cat: event.sysmodule, args });
  }
  yield '\n]}\n';
}
