import { expect, it } from 'vitest';
import type { Line } from '../fixtures/assembler';
import { fixture } from '../fixtures/programs';
import { dispatch, POINTERS, rowProgram, runRows } from '../fixtures/runner';
import { readProgram } from '../index';

const THREADS = Array.from({ length: 64 }, (_, thread) => thread);
const ROWS = THREADS.map((thread) => [thread]);
const pointer = (buffer: number, guard?: number): Line[] =>
  [0, 1].map((word) => ['MOV', { d: 4 + word, b: { bank: 0, offset: POINTERS + 16 * buffer + 4 * word }, guard }]);

it('runs a compiled program with shared memory, atomics, a ballot and a loop', () => {
  const values = THREADS.map((thread) => 1 + ((thread * thread) % 97));
  const output = new Uint32Array(6 + 64);
  expect(dispatch(fixture('histogram.comp'), [Uint32Array.from(values), output])).toBe(false);
  const collatz = (value: number): number => (value === 1 ? 0 : 1 + collatz(value % 2 ? 3 * value + 1 : value / 2));
  const oddLanes = (first: number) =>
    values.slice(first, first + 32).reduce((mask, value, lane) => mask + (value % 2) * 2 ** lane, 0);
  const bins = [0, 1, 2, 3].map((bin) => values.filter((value) => value % 4 === bin).length);
  expect([...output]).toEqual([...bins, oddLanes(0), oddLanes(32), ...values.map(collatz)]);
});

it('lets threads store neighbouring bytes', () => {
  const bytes = new Uint32Array(16).fill(0xffffffff);
  runRows([...pointer(1), ['IADD', { d: 4, a: 4, b: 0 }], ['STG', { d: 0, a: 4, size: 'U8' }]], ROWS, bytes);
  expect([...new Uint8Array(bytes.buffer)]).toEqual(THREADS);
});

it('extends the sign of a short load from local memory', () => {
  const lines: Line[] = [
    ['STL', { d: 0, offset: 8, size: '32' }],
    ['LDL', { d: 1, offset: 10, size: 'S16' }],
  ];
  expect(runRows(lines, [[0x80011234]])[0]![1]).toBe(0xffff8001);
});

it('follows a pointer that is one of two', () => {
  const [first, second] = [new Uint32Array(1), new Uint32Array(1)];
  const choose: Line[] = [
    ...pointer(1),
    ['ISETP', { p: 0, a: 0, b: { immediate: 10 }, compare: 'LT' }],
    ...pointer(2, 0),
  ];
  runRows([...choose, ['RED', { d: 0, a: 4, operation: 'ADD' }]], ROWS, first, second);
  expect([first[0], second[0]]).toEqual([(63 * 64) / 2 - 45, 45]);
});

it('follows a pointer from an array of buffers', () => {
  const buffers = [0, 1, 2].map(() => new Uint32Array(2));
  dispatch(fixture('buffers.comp'), buffers);
  expect(buffers.map((buffer) => buffer[1])).toEqual([22, 21, 21]);
});

it('makes atomics that the host lacks out of swaps', () => {
  const counter = new Uint32Array(1);
  const rows = runRows(
    [...pointer(1), ['ATOM', { d: 1, a: 4, b: 0, operation: 'INC' }]],
    THREADS.map(() => [49]),
    counter,
  );
  expect(counter[0]).toBe(64 % 50);
  expect(rows.map((row) => row[1]!).sort()).toEqual(THREADS.map((turn) => turn % 50).sort());
});

it('keeps accesses that are out of bounds harmless', () => {
  const buffer = Uint32Array.of(7);
  const far: Line[] = [
    ['STL', { d: 0, a: 0, size: '32' }],
    ['STS', { d: 0, a: 0, size: '32' }],
    ['IADD', { d: 4, a: 4, b: 0 }],
    ['STG', { d: 0, a: 4, size: '32' }],
  ];
  runRows(
    [...pointer(1), ...far],
    THREADS.map(() => [0x7ffffff0]),
    buffer,
  );
  expect(buffer[0]).toBe(7);
});

it('refuses an address that it cannot trace', () => {
  expect(() => readProgram(rowProgram([['LDG', { d: 0, a: 2, size: '32' }]]))).toThrow(
    /^LDG .* does not come from a constant buffer/,
  );
});
