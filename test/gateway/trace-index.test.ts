import { appendFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { BinaryWriter } from '@bufbuild/protobuf/wire';
import { expect, test } from 'vitest';
import { TRACE_FILE } from '#mesh/run-files';
import { TraceEntry } from '#proto/trace';
import { Selector } from '../../gateway/trace/filter';
import { TraceIndex } from '../../gateway/trace/trace-index';
import { scratch } from '../harness/atoll';

const CALLS = 3000;
const LONG_LINE = 'x'.repeat(1 << 20);

function framed($case: string, value: object) {
  return new BinaryWriter()
    .bytes(TraceEntry.encode(TraceEntry.fromPartial({ entry: { $case, value } })).finish())
    .finish();
}

/** Several windows long, with one entry that is larger than a window. */
const TRACE = Buffer.concat([
  framed('header', { version: 1 }),
  framed('output', { text: LONG_LINE }),
  ...Array.from({ length: CALLS }, (_, index) => {
    const message = { sendBuffers: [Buffer.from(`${'-'.repeat(400)}call ${index + 1}.`)] };
    return [
      framed('request', { id: index + 1, port: 'own', command: '1', message }),
      framed('reply', { id: index + 1 }),
    ];
  }).flat(),
]);

function indexed(trace: TraceIndex) {
  while (trace.advance());
  return trace;
}

test('follows a trace that grows in pieces of any size, and still reads it once it is deleted', () => {
  const file = path.join(scratch(), TRACE_FILE);
  const trace = indexed(new TraceIndex(path.dirname(file)));
  for (let start = 0, size = 1; start < TRACE.length; start += size, size = Math.ceil(size * 1.1)) {
    appendFileSync(file, TRACE.subarray(start, start + size));
    indexed(trace);
  }
  rmSync(file);
  expect(trace).toMatchObject({ length: CALLS, isTorn: false, gap: undefined });
  expect(trace.outputText(0)).toBe(LONG_LINE);
  const selector = new Selector(trace);
  expect(selector.select({ text: '-call ' })).toHaveLength(CALLS);
  expect([...selector.select({ text: 'call 2999.' })]).toEqual([2998]);
});

test('opens a trace up to a cut, or up to damage', () => {
  const open = (bytes: Buffer) => indexed(new TraceIndex(scratch({ [TRACE_FILE]: bytes })));
  expect(open(TRACE.subarray(0, -20))).toMatchObject({ length: CALLS - 1, isTorn: true });
  expect(open(Buffer.concat([TRACE, Buffer.alloc(300, 0xff)]))).toMatchObject({ length: CALLS, isTorn: true });
  const damaged = open(Buffer.concat([TRACE, framed('reply', { id: CALLS + 1 })]));
  expect(damaged).toMatchObject({ length: CALLS, gap: 'the rest of the trace is damaged' });
});
