// How two runs differ: in their last frames, and in their first call that is not the same.
import { readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { PNG } from 'pngjs';
import { comparePictures, decodeCall, formatCall } from '../../runner/index';
import type { OpenRun } from '../open-run';
import type { TraceIndex } from '../trace/trace-index';
import type { Comparison } from './schemas';

const NO_CALL = 'no more calls';
/** Two long traces take many seconds, during which the gateway has other requests to answer. */
const CALLS_PER_TURN = 500;

function frameOf(run: OpenRun): PNG | undefined {
  return run.has('frame.png') ? PNG.sync.read(readFileSync(run.fileOf('frame.png'))) : undefined;
}

export function compareFrames(beforeRun: OpenRun, afterRun: OpenRun): Comparison['frame'] & { picture?: PNG } {
  const [before, after] = [frameOf(beforeRun), frameOf(afterRun)];
  if (!before && !after) return { summary: 'neither run has a frame' };
  if (!before || !after) return { summary: `the run ${before ? 'after' : 'before'} has no frame` };
  const [was, is] = [before, after].map(({ width, height }) => `${width} by ${height}`);
  if (was !== is) return { summary: `the frame was ${was}, and is ${is}` };
  const { count, first, picture } = comparePictures(before, after, { tolerance: 0, masks: [] });
  const differ = count === 1 ? 'pixel differs' : 'pixels differ';
  const summary = count > 0 ? `${count.toLocaleString('en-US')} ${differ}; ${first}` : 'the frames are the same';
  return { pixels: count, summary, picture };
}

export async function firstDifferentCall(before: TraceIndex, after: TraceIndex): Promise<Comparison['call']> {
  const lineOf = (trace: TraceIndex, index: number): string =>
    index < trace.length ? formatCall(decodeCall(trace.call(index))).trim() : NO_CALL;
  // Any change of a program moves all later calls in time, so their times say nothing.
  const contentOf = (trace: TraceIndex, index: number): string =>
    index < trace.length ? JSON.stringify({ ...decodeCall(trace.call(index)), timeNs: 0, latencyNs: 0 }) : NO_CALL;
  for (let index = 0; index < Math.max(before.length, after.length); index++) {
    if (index % CALLS_PER_TURN === 0) await setImmediate();
    if (contentOf(before, index) === contentOf(after, index)) continue;
    return { id: index + 1, before: lineOf(before, index), after: lineOf(after, index) };
  }
  return undefined;
}
