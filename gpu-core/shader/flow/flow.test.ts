import { describe, expect, it } from 'vitest';
import { assemble, type Line } from '../fixtures/assembler';
import { sourceOf } from '../fixtures/programs';
import { dispatch, rowProgram, runRows } from '../fixtures/runner';
import { compile, disassemble, readProgram } from '../index';

const add = (d: number, immediate: number): Line => ['IADD', { d, a: d, b: { immediate } }];
const test = (a: number, compare: string, immediate: number): Line => ['ISETP', { p: 0, a, b: { immediate }, compare }];
const results = (lines: Line[], inputs: number[]) =>
  runRows(
    lines,
    inputs.map((input) => [input]),
  ).map((row) => row[3]);

it('breaks out of a conditional inside a loop', () => {
  const lines: Line[] = [
    ['PBK', { to: 'store' }],
    'loop', add(1, 1), ['SSY', { to: 'joined' }], ['ISETP', { p: 0, a: 1, b: 0, compare: 'LE' }], ['SYNC', { guard: 0 }],
    add(3, 1000), ['BRK'],
    'joined', add(3, 5), ['BRA', { to: 'loop' }],
  ]; // prettier-ignore
  expect(results(lines, [0, 1, 7])).toEqual([1000, 1005, 1035]);
});

it('returns from a routine to each of its callers', () => {
  const lines: Line[] = [
    ['MOV', { d: 3, b: 0 }], ['CAL', { to: 'double' }], add(3, 1), ['CAL', { to: 'double' }], ['BRA', { to: 'store' }],
    'double', test(3, 'GT', 100), ['RET', { guard: 0 }], ['IADD', { d: 3, a: 3, b: 3 }], ['RET'],
  ]; // prettier-ignore
  expect(results(lines, [3, 60, 200])).toEqual([14, 121, 201]);
});

it('enters a loop in its middle', () => {
  const lines: Line[] = [
    test(0, 'NE', 0), ['BRA', { to: 'middle', guard: 0 }],
    'top', add(3, 5),
    'middle', add(1, 1), test(1, 'LT', 10), ['BRA', { to: 'top', guard: 0 }],
  ]; // prettier-ignore
  expect(results(lines, [0, 1])).toEqual([50, 45]);
});

it('swaps registers across blocks', () => {
  const swap: Line[] = [
    ['MOV', { d: 2, b: 0 }],
    ['MOV', { d: 0, b: 3 }],
    ['MOV', { d: 3, b: 2 }],
  ];
  expect(results(['again', ...swap, add(1, 1), test(1, 'LT', 3), ['BRA', { to: 'again', guard: 0 }]], [9])).toEqual([
    9,
  ]);
});

it('gives up on a loop that does not end, and says so', () => {
  const spin = rowProgram(['spin', add(3, 1), test(0, 'EQ', 0), ['BRA', { to: 'spin', guard: 0 }]]);
  expect(dispatch(spin, [new Uint32Array(512)])).toBe(true);
  expect(dispatch(spin, [new Uint32Array(512).fill(1)])).toBe(false);
});

describe('a program is refused', () => {
  const CASES: [string, bigint[], string, string][] = [
    [
      'with an unknown instruction',
      [0n, 0xffff000000070000n, 0n, 0n],
      'unknownInstruction',
      'Unknown instruction ffff000000070000, at offset 0x8',
    ],
    [
      'that runs off its end',
      assemble([['NOP'], ['NOP'], ['NOP']]),
      'malformed',
      'runs into unmapped memory, at offset 0x28',
    ],
    [
      'that branches between instructions',
      assemble([['BRA', { offset: 4 }]]),
      'malformed',
      'misaligned code, at offset 0x14',
    ],
    [
      'that pops what it never pushed',
      assemble([['BRK']]),
      'malformed',
      'BRK (e34000000007000f): the control stack holds no address',
    ],
    ['that recurses', assemble(['self', ['CAL', { to: 'self' }]]), 'unsupported', 'the control stack grows past 64'],
    ['with an instruction of another stage', assemble([['KIL']]), 'malformed', 'a compute program cannot use it'],
    [
      'with an instruction that is not implemented',
      assemble([['VSHL'], ['EXIT']]),
      'unsupported',
      'VSHL (5700000000070000): the instruction is not',
    ],
  ];

  it.each(CASES)('%s', (_, words, kind, message) => {
    const source = sourceOf('compute', words);
    expect(() => readProgram(source)).toThrow(
      expect.objectContaining({ name: 'ShaderError', kind, message: expect.stringContaining(message) }),
    );
    expect(disassemble(source)).toContain(words[1]!.toString(16));
  });
});

it('compiles very long programs, up to a limit', () => {
  const state = {
    host: { subgroupSize: 8, storageAlignment: 16 },
    compute: { workgroupSize: [1, 1, 1], sharedBytes: 0, localBytes: 0 },
  } as const;
  const compileOnly = (lines: Line[]) => compile(readProgram(rowProgram(lines)), state);
  const sum = Array.from({ length: 30_000 }, (): Line => ['IADD', { d: 3, a: 3, b: 0 }]);
  expect(() => compileOnly(sum)).not.toThrow();
  const exits = Array.from({ length: 2000 }, (): Line => ['EXIT', { guard: 0 }]);
  expect(() => compileOnly([test(0, 'EQ', 0), ...exits])).not.toThrow();
  expect(() => compileOnly([...sum, ...sum])).toThrow('over 32768 instructions');
});
