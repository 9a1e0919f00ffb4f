// Figures over many calls.
import { coverage } from '#horizon/coverage';
import { SECOND } from '#horizon/time';
import type { Coverage, Output, Run, Timeline } from '../schemas';
import { bisect } from './column';
import type { Kind } from './kinds';
import { Flag, type TraceIndex } from './trace-index';

type Lane = Timeline['lanes'][number];

/** A guest can make any number of threads. */
const MAX_CALLER_LANES = 64;
const MAX_LINE_LENGTH = 4096;

function serverOf({ sysmodule, port }: Kind): string {
  return sysmodule || port || 'session';
}

/** Who called whom. All guest threads count as one. */
export function trafficOf({ kinds, callers }: TraceIndex): Run['traffic'] {
  const edges = new Map<string, Run['traffic'][number]>();
  for (const kind of kinds) {
    kind.callsBy.forEach((calls, caller) => {
      const [from, to] = [callers[caller]?.replace(/^thread \d+$/, 'guest') ?? '', serverOf(kind)];
      edges.set(`${from} ${to}`, { from, to, calls: calls + (edges.get(`${from} ${to}`)?.calls ?? 0) });
    });
  }
  return [...edges.values()];
}

export function timelineOf(
  trace: TraceIndex,
  fromNs: number,
  toNs: number,
  buckets: number,
): Omit<Timeline, 'thumbnails'> {
  const bucketNs = (toNs - fromNs) / buckets;
  const bucketOf = (timeNs: number): number => Math.min(buckets - 1, Math.floor((timeNs - fromNs) / bucketNs));
  const zeros = (): number[] => new Array<number>(buckets).fill(0);
  const add = (series: number[], bucket: number): void => void (series[bucket] = (series[bucket] ?? 0) + 1);
  const lane = (name: string, role: Lane['role']): Lane => ({ name, role, calls: zeros(), failures: zeros() });

  const callers = trace.callers.slice(0, MAX_CALLER_LANES).map((name) => lane(name, 'caller'));
  const servers = new Map(trace.kinds.map(serverOf).map((name) => [name, lane(name, 'server')]));
  const serverLanes = trace.kinds.map((kind) => servers.get(serverOf(kind)));
  const [calls, worstLatencyNs, frames] = [zeros(), zeros(), zeros()];
  const count = (at: Lane | undefined, bucket: number, call: number): void => {
    if (at) add(at.calls, bucket);
    if (at && trace.flags.at(call) & Flag.failed) add(at.failures, bucket);
  };
  const first = bisect(trace.length, (call) => trace.timeNs.at(call) < fromNs);
  for (let call = first; call < trace.length && trace.timeNs.at(call) <= toNs; call++) {
    const bucket = bucketOf(trace.timeNs.at(call));
    add(calls, bucket);
    count(callers[trace.caller.at(call)], bucket, call);
    count(serverLanes[trace.kind.at(call)], bucket, call);
    worstLatencyNs[bucket] = Math.max(worstLatencyNs[bucket] ?? 0, trace.latencyNs.at(call));
  }
  for (let frame = 0; frame < trace.frameTimesNs.length; frame++) {
    const timeNs = trace.frameTimesNs.at(frame);
    if (timeNs >= fromNs && timeNs <= toNs) add(frames, bucketOf(timeNs));
  }
  const callsPerSecond = calls.map((total) => Math.round((total * SECOND) / bucketNs));
  return { fromNs, toNs, lanes: [...callers, ...servers.values()], callsPerSecond, worstLatencyNs, frames };
}

/** The last lines up to a time. */
export function outputOf(trace: TraceIndex, toNs: number, limit: number): Output {
  const times = trace.outputTimesNs;
  const end = bisect(times.length, (line) => times.at(line) <= toNs);
  const omitted = Math.max(0, end - limit);
  const lines = Array.from({ length: end - omitted }, (_, line) => {
    const text = trace.outputText(omitted + line);
    const rest = text.length > MAX_LINE_LENGTH ? `... (${text.length} characters)` : '';
    return { timeNs: times.at(omitted + line), text: text.slice(0, MAX_LINE_LENGTH) + rest };
  });
  return { omitted, lines };
}

export function coverageOf(trace: TraceIndex | undefined): Coverage {
  const counts = new Map<string, number>();
  for (const kind of trace?.kinds ?? []) {
    const calls = kind.callsBy.reduce((sum, count) => sum + count, 0);
    for (const { interface: table, command } of kind.nested ? [kind, kind.nested] : [kind]) {
      const key = `${kind.sysmodule} ${table} ${command}`;
      counts.set(key, calls + (counts.get(key) ?? 0));
    }
  }
  return coverage().map((row) => ({ ...row, calls: counts.get(`${row.module} ${row.interface} ${row.name}`) }));
}
