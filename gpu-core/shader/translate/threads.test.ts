import { expect, it } from 'vitest';
import type { Line } from '../fixtures/assembler';
import { runRows } from '../fixtures/runner';

const THREADS = Array.from({ length: 64 }, (_, thread) => thread);
const results = (lines: Line[], b = 0, c = 0) =>
  runRows(
    lines,
    THREADS.map((thread) => [thread, b, c]),
  ).map((row) => row[3]);

it('shuffles across all 32 lanes, and no further', () => {
  const shuffle = (mode: string): Line[] => [['SHFL', { d: 3, a: 0, b: 1, c: 2, mode }]];
  expect(results(shuffle('BFLY'), 21, 31)).toEqual(THREADS.map((thread) => thread ^ 21));
  expect(results(shuffle('DOWN'), 9, 31)).toEqual(
    THREADS.map((thread) => ((thread % 32) + 9 < 32 ? thread + 9 : thread)),
  );
  expect(results(shuffle('IDX'), 3, 0x101f)).toEqual(THREADS.map((thread) => thread - (thread % 16) + 3));
});

it('counts in a vote only the threads that are still in the loop', () => {
  const lines: Line[] = [
    ['LOP', { d: 0, a: 0, b: { immediate: 31 }, operation: 'AND' }],
    'again',
    ['VOTE', { d: 3, operation: 'ANY' }],
    ['IADD', { d: 0, a: 0, b: { immediate: -1 }, cc: 1 }],
    ['BRA', { to: 'again', condition: 'GE' }],
  ];
  expect(results(lines)).toEqual(THREADS.map((thread) => (-1 << (thread % 32)) >>> 0));
});

it('lets a barrier pass when some threads have ended', () => {
  const lines: Line[] = [
    ['SHL', { d: 4, a: 0, b: { immediate: 2 } }],
    ['STS', { d: 0, a: 4, size: '32' }],
    ['ISETP', { p: 0, a: 0, b: { immediate: 20 }, compare: 'GE' }],
    ['EXIT', { guard: 0 }],
    ['BAR'],
    ['LDS', { d: 3, a: 4, offset: 4 * 40, size: '32' }],
  ];
  expect(results(lines)).toEqual(THREADS.map((thread) => (thread < 20 ? thread + 40 : 0)));
});
