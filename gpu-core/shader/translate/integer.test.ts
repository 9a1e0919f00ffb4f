import { expect, it } from 'vitest';
import type { Line } from '../fixtures/assembler';
import { runRows } from '../fixtures/runner';

const EDGES = [0, 1, 5, 31, 32, 33, 0x0810, 0x8000, 0x12345678, 0x7fffffff, 0x80000000, 0xdeadbeef, 0xffffffff];
const ROWS = EDGES.flatMap((a) => EDGES.flatMap((b) => EDGES.map((c) => [a, b, c])));
const signed = (word: bigint) => BigInt.asIntN(32, word);
const clamp = (value: bigint, low: bigint, high: bigint) => (value < low ? low : value > high ? high : value);
const ABC = { d: 3, a: 0, b: 1, c: 2 };
const AB = { d: 3, a: 0, b: 1 };

type Case = [string, Line[], (a: bigint, b: bigint, c: bigint) => bigint | boolean];

const CASES: Case[] = [
  [
    'IADD.SAT',
    [['IADD', { ...AB, negB: 1, sat: 1 }]],
    (a, b) => clamp(signed(a) - signed(b), -(2n ** 31n), 2n ** 31n - 1n),
  ],
  [
    'a 64-bit subtraction',
    [
      ['IADD', { a: 0, b: 1, negB: 1, cc: 1 }],
      ['IADD', { d: 3, a: 2, b: 0, negB: 1, x: 1 }],
    ],
    (a, b, c) => (((c << 32n) | a) - ((a << 32n) | b)) >> 32n,
  ],
  [
    'a signed 64-bit comparison',
    [
      ['IADD', { a: 0, b: 1, negB: 1, cc: 1 }],
      ['ISET', { d: 3, a: 2, b: 0, compare: 'LE', signed: 1, x: 1 }],
    ],
    (a, b, c) => ((signed(c) << 32n) + a <= (signed(a) << 32n) + b ? -1n : 0n),
  ],
  ['IADD3.RS', [['IADD3', { ...ABC, mode: 'RS', negC: 1 }]], (a, b, c) => ((a + b) >> 16n) - c],
  ['LEA.HI', [['LEA.HI', { ...ABC, shift: 3 }]], (a, b, c) => (((c << 32n) | a) >> 29n) + b],
  ['IMAD.HI', [['IMAD', { ...ABC, hi: 1, signedA: 1, signedB: 1 }]], (a, b, c) => ((signed(a) * signed(b)) >> 32n) + c],
  [
    'a multiplication by three XMADs',
    [
      ['XMAD', ABC],
      ['XMAD', { d: 4, a: 0, b: 1, c: 255, partB: 1, mrg: 1 }],
      ['XMAD', { d: 3, a: 0, b: 4, c: 3, partA: 1, partB: 1, psl: 1, mode: 'CBCC' }],
    ],
    (a, b, c) => a * b + c,
  ],
  ['SHL', [['SHL', AB]], (a, b) => a << clamp(b, 0n, 32n)],
  ['SHR', [['SHR', { ...AB, signed: 1 }]], (a, b) => signed(a) >> clamp(b, 0n, 32n)],
  ['SHF.R.S64', [['SHF.R', { ...ABC, type: 'S64' }]], (a, b, c) => ((signed(c) << 32n) + a) >> clamp(b, 0n, 64n)],
  ['BFE', [['BFE', { ...AB, signed: 1 }]], (a, b) => BigInt.asIntN(Number((b >> 8n) & 255n), signed(a) >> (b & 255n))],
  [
    'BFI',
    [['BFI', ABC]],
    (a, b, c) => {
      const mask = ((1n << ((b >> 8n) & 255n)) - 1n) << (b & 255n);
      return (c & ~mask) | ((a << (b & 255n)) & mask);
    },
  ],
  ['LOP3', [['LOP3', { ...ABC, lut: (0xf0 & 0xcc) ^ 0x55 }]], (a, b, c) => (a & b) ^ ~c],
  ['FLO.SH', [['FLO', { d: 3, b: 0, shift: 1 }]], (a) => (a ? BigInt(Math.clz32(Number(a))) : -1n)],
  [
    'PRMT',
    [['PRMT', { ...ABC, b: { immediate: 0xb740 } }]],
    (a, _, c) => (a & 255n) | ((c & 255n) << 8n) | ((c >> 24n) << 16n) | ((signed(a) >> 31n) << 24n),
  ],
  [
    'I2I.SAT',
    [['I2I', { d: 3, b: 0, size: 'I8', signed: 1, sizeB: 'I16', signedB: 1, partB: 2, sat: 1 }]],
    (a) => clamp(signed(a) >> 16n, -128n, 127n),
  ],
  [
    'VMNMX',
    [['VMNMX', { ...ABC, sizeA: 3, sizeB: 3, signedA: 1, registerB: 1, operation: 'ACC' }]],
    (a, b, c) => (signed(a) < b ? a : b) + c,
  ],
  [
    "PSETP's second result",
    [
      ['ISETP', { p: 0, a: 0, b: 1, compare: 'GT' }],
      ['ISETP', { p: 1, a: 1, b: 2, compare: 'GT' }],
      ['PSETP', { q: 2, u: 0, v: 1, operation: 'AND' }],
      ['MOV', { d: 3, b: { immediate: 1 }, guard: 2 }],
    ],
    (a, b, c) => a <= b && b > c,
  ],
  [
    'a guard',
    [
      ['ISETP', { p: 2, a: 0, b: 1, compare: 'GT' }],
      ['MOV', { d: 3, b: 2, guard: 2 }],
    ],
    (a, b, c) => (a > b ? c : 0n),
  ],
];

it.each(CASES)('%s agrees with whole-number arithmetic', (_, lines, expected) => {
  const wanted = ROWS.map(([a, b, c]) =>
    Number(BigInt.asUintN(32, BigInt(expected(BigInt(a!), BigInt(b!), BigInt(c!))))),
  );
  expect(runRows(lines, ROWS).map((row) => row[3])).toEqual(wanted);
});
