import { describe, expect, it } from 'vitest';
import type { Line } from '../fixtures/assembler';
import { runRows } from '../fixtures/runner';

const bitsOf = (value: number) => new Uint32Array(Float32Array.of(value).buffer)[0]!;
const floatOf = (bits: number) => new Float32Array(Uint32Array.of(bits).buffer)[0]!;

/** R3, after the lines have run on each row of floats. */
const words = (lines: Line[], rows: number[][]) =>
  runRows(
    lines,
    rows.map((row) => row.map(bitsOf)),
  ).map((row) => row[3]!);
const floats = (lines: Line[], rows: number[][]) => words(lines, rows).map(floatOf);
const AB = { d: 3, a: 0, b: 1 };
const ULP = 2 ** -23;
const LARGEST = (2 - ULP) * 2 ** 127;

describe('rounding', () => {
  it.each([
    ['RN', [1, -1, 1, Infinity]],
    ['RM', [1, -1 - ULP, 1 - ULP / 2, LARGEST]],
    ['RP', [1 + ULP, -1, 1, Infinity]],
    ['RZ', [1, -1, 1 - ULP / 2, LARGEST]],
  ])('a sum %s', (rounding, expected) => {
    const rows = [
      [1, 1e-30],
      [-1, -1e-30],
      [1, -1e-30],
      [LARGEST, LARGEST],
    ];
    expect(floats([['FADD', { ...AB, rounding }]], rows)).toEqual(expected);
  });

  it('a product and an integer', () => {
    expect(floats([['FMUL', { ...AB, rounding: 'RP' }]], [[1 + ULP, 1 + ULP]])).toEqual([1 + 3 * ULP]);
    const convert: Line = ['I2F', { d: 3, b: 0, size: 'F32', sizeB: 'I32', rounding: 'RZ' }];
    expect(runRows([convert], [[0xffffffff], [7]]).map((row) => floatOf(row[3]!))).toEqual([2 ** 32 - 256, 7]);
  });

  it.each([
    ['RN', [0x3c00, 0x3c02, 0x7c00, 0xfc00, 0x0001, 0x7fff]],
    ['RZ', [0x3c00, 0x3c01, 0x7bff, 0xfbff, 0x0000, 0x7fff]],
    ['RP', [0x3c01, 0x3c02, 0x7c00, 0xfbff, 0x0001, 0x7fff]],
  ])('to a half %s', (rounding, expected) => {
    const rows = [[1 + 2 ** -11], [1 + 3 * 2 ** -11], [65520], [-1e9], [0.75 * 2 ** -24], [NaN]];
    expect(words([['F2F', { d: 3, b: 0, size: 'F16', sizeB: 'F32', rounding }]], rows)).toEqual(expected);
  });
});

it('converts to integers with clamping', () => {
  const convert: Line = ['F2I', { d: 3, b: 0, size: 'I32', signed: 1, sizeB: 'F32' }];
  expect(words([convert], [[2.5], [-3.5], [3e9], [-Infinity], [NaN]]).map((word) => word | 0)).toEqual([
    2,
    -4,
    2 ** 31 - 1,
    -(2 ** 31),
    0,
  ]);
});

it('saturates a NaN to zero, and with .FMZ multiplies it by zero to zero', () => {
  expect(
    floats(
      [['FADD', { ...AB, sat: 1 }]],
      [
        [NaN, 1],
        [0.25, 0.5],
        [3, 1],
      ],
    ),
  ).toEqual([0, 0.75, 1]);
  expect(
    floats(
      [['FMUL', { ...AB, fmz: 1 }]],
      [
        [NaN, 0],
        [Infinity, 2],
      ],
    ),
  ).toEqual([0, Infinity]);
});

it('keeps a NaN through a product with a constant zero', () => {
  expect(floats([['FMUL', { ...AB, b: { immediate: 0 } }]], [[NaN], [Infinity], [3]])).toEqual([NaN, NaN, 0]);
});

it('keeps it through a product with a negated zero too', () => {
  expect(floats([['FMUL', { ...AB, b: 255, negB: 1 }]], [[NaN]])).toEqual([NaN]);
});

it('tells ordered comparisons from unordered ones', () => {
  const rows = [
    [1, 2],
    [2, 2],
    [3, 2],
    [NaN, 2],
  ];
  expect(floats([['FSET', { ...AB, compare: 'LE', bf: 1 }]], rows)).toEqual([1, 1, 0, 0]);
  expect(floats([['FSET', { ...AB, compare: 'GTU', bf: 1 }]], rows)).toEqual([0, 0, 1, 1]);
});

it('has the special functions', () => {
  const inputs = [0.1, 0.5, 2, 7.25];
  const functions = {
    SIN: Math.sin,
    COS: Math.cos,
    LG2: Math.log2,
    EX2: (x: number) => 2 ** x,
    RSQ: (x: number) => x ** -0.5,
  };
  for (const [operation, exact] of Object.entries(functions)) {
    const found = floats(
      [['MUFU', { d: 3, a: 0, operation }]],
      inputs.map((input) => [input]),
    );
    expect(found).toEqual(inputs.map((input) => expect.closeTo(exact(input), 3)));
  }
});

it('works on both halves of a word', () => {
  // (1.5, -2) * (4, 4) + (0.5, 1) = (6.5, -7)
  const [row] = runRows([['HFMA2', { ...AB, c: 2, partB: 'H1_H1' }]], [[0xc0003e00, 0x44000000, 0x3c003800]]);
  expect(row![3]).toBe(0xc7004680);
});

it('keeps a double in a pair of registers', () => {
  const [row] = runRows(
    [['DFMA', { d: 6, a: 0, b: 2, c: 4, negC: 1 }]],
    [[...new Uint32Array(Float64Array.of(2 ** 30 + 1, 2 ** 20 + 1, 0.5).buffer)]],
  );
  expect(new Float64Array(Uint32Array.from(row!).buffer)[3]).toBe((2 ** 30 + 1) * (2 ** 20 + 1) - 0.5);
});
