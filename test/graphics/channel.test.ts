import { describe, expect, test } from 'vitest';
import { GpuFaultKind } from '#proto/gpu';
import { Method as M } from '../../gpu-core/three-d/methods';
import { address, BASE, channel, copy, Rig, threeD, tiledOffset, twoD, upload } from './rig';
import { Scene } from './scene';

const SHORT = 1 << 24;
const semaphore = (at: number, value: number, operation: number) => channel(4, address(at), value, operation);
const report = (at: number, value: number, flags = 1 << 28) => threeD(0x6c0, address(at), value, flags);
const counting = (size: number) => Uint8Array.from({ length: size }, (_, index) => index + 1);

describe('semaphores and syncpoints', () => {
  test('a long release has the time in ticks of 614.4 MHz', () => {
    const rig = new Rig();
    const at = rig.allocate(32);
    rig.run(semaphore(at, 7, 2), report(at + 16, 9));
    expect([...rig.words(at, 6)]).toEqual([7, 0, 384_000, 0, 9, 0]);
  });

  test.each([
    ['signed min', 0, 0, -3, -3],
    ['unsigned min', 0, 1, -3, 6],
    ['xor', 2, 0, 3, 5],
    ['add', 5, 0, -7, -1],
    ['increment at its limit', 6, 1, 6, 0],
    ['decrement above its limit', 7, 1, 4, 4],
  ])('%s', (_, reduction, unsigned, operand, expected) => {
    const rig = new Rig();
    const at = rig.allocate(Uint32Array.of(6));
    rig.run(semaphore(at, operand, 16 | SHORT | (reduction << 27) | (unsigned << 31)));
    expect(rig.words(at, 1)[0]! | 0).toBe(expected);
  });

  test('a channel waits for a semaphore, and goes on from there', () => {
    const rig = new Rig();
    const at = rig.allocate(8);
    expect(rig.submit(threeD(M.Syncpoint, 3), semaphore(at, 5, 4), report(at + 4, 1))).toMatchObject({
      increments: [3],
      stop: { $case: 'semaphore' },
    });
    rig.words(at, 1)[0] = 4;
    expect([rig.submitEntries().stop?.$case, rig.words(at, 2)[1]]).toEqual(['semaphore', 0]);
    rig.words(at, 1)[0] = 6;
    expect([rig.submitEntries().stop, rig.words(at, 2)[1]]).toEqual([undefined, 1]);
  });

  test('a wait for a syncpoint is handed to the driver', () => {
    const rig = new Rig();
    const { stop, increments } = rig.submit(channel(0x1c, 40, 9 << 8), channel(0x1d, (2 << 8) | 1));
    expect([stop, increments]).toEqual([{ $case: 'syncpoint', value: { id: 9, threshold: 40 } }, []]);
    expect(rig.submitEntries().increments).toEqual([2]);
  });
});

describe('macros', () => {
  const [FETCH, MOVE, SET_METHOD, SEND, EXIT] = [0x00, 0x10, 0x20, 0x40, 0x80];
  const add = (use: number, to: number, from: number, amount: number) =>
    1 | use | (to << 8) | (from << 11) | (amount << 14);
  const alu = (use: number, to: number, a: number, b: number, operation: number) =>
    use | (to << 8) | (a << 11) | (b << 14) | (operation << 17);
  const branchIfNotZero = (register: number, distance: number) => 0x17 | (register << 11) | (distance << 14);
  const NOTHING = add(MOVE, 0, 0, 0);

  /** What a macro sends to the constant buffer. */
  function outputOf(code: number[], parameters: number[], count: number) {
    const rig = new Rig();
    const at = rig.allocate(0x100);
    rig.run(
      threeD.once(M.MacroCodePosition, 5, add(SET_METHOD, 0, 0, M.ConstantsData), code),
      threeD(M.MacroIndex, 3, 5),
      threeD(M.ConstantsSize, 0x100, address(at), 0),
      threeD.once(M.Macros + 6, parameters),
    );
    return [...rig.words(at, count)];
  }

  test('a loop runs the instruction after its branch, and after its exit', () => {
    const code = [add(MOVE, 1, 1, -1), branchIfNotZero(1, -1) | EXIT, add(SEND, 0, 1, 10), add(SEND, 0, 0, 99)];
    expect(outputOf(code, [3], 4)).toEqual([12, 11, 10, 0]);
  });

  test('sums carry, and differences borrow', () => {
    const code = [
      add(FETCH, 2, 0, 0),
      alu(SEND, 0, 1, 2, 0),
      alu(SEND, 0, 0, 0, 1),
      alu(SEND, 0, 2, 1, 2),
      alu(SEND | EXIT, 0, 2, 0, 3),
      NOTHING,
    ];
    expect(outputOf(code, [0xffffffff, 2], 4)).toEqual([1, 1, 3, 1]);
  });

  test('one that does not end faults', () => {
    const fault = new Rig().faultOf(
      threeD.once(M.MacroCodePosition, 0, branchIfNotZero(1, 0), NOTHING),
      threeD(M.Macros, 1),
    );
    expect(fault).toMatchObject({ kind: GpuFaultKind.TIMEOUT, cause: 'macro 0 does not end' });
  });

  test('shadow memory replays what was there before a passing change', () => {
    const rig = new Rig();
    const at = rig.allocate(4);
    const withMode = (mode: number, payload: number) => [threeD(M.ShadowMode, mode), threeD(0x6c2, payload)];
    rig.run(
      withMode(0, 1),
      withMode(2, 2),
      withMode(3, 3),
      threeD(M.ShadowMode, 0),
      threeD(0x6c0, address(at)),
      threeD(0x6c3, 1 << 28),
    );
    expect(rig.words(at, 1)[0]).toBe(1);
  });
});

describe('transfers', () => {
  const [GO, FROM_PITCH, TO_PITCH, ROWS, REMAP] = [2, 0x80, 0x100, 0x200, 0x400];

  test("an upload's data may come from the next range, and end within a word", () => {
    const rig = new Rig();
    const [from, to] = [rig.allocate(counting(8)), rig.allocate(16)];
    const dataHeader = upload.repeating(0x6d, 0, 0)[0]!;
    rig.submitEntries(rig.entryOf(upload(0x60, 3, 2, address(to), 4), upload(0x6c, 1), dataHeader), rig.entry(from, 2));
    expect([...rig.bytes(to, 8)]).toEqual([1, 2, 3, 0, 4, 5, 6, 0]);
  });

  test('the copy engine tiles, and a negative pitch flips', () => {
    const rig = new Rig();
    const [from, to] = [rig.allocate(counting(6)), rig.allocate(0x1000)];
    rig.run(
      copy(0x100, address(from + 3), address(to), -3, 0, 3, 2),
      copy(0x1c3, 0, 128, 16, 1, 0, 63 | (7 << 16)),
      copy(0xc0, GO | FROM_PITCH | ROWS),
    );
    const row = (y: number) => [63, 64, 65].map((x) => rig.bytes(to)[tiledOffset(x, y, 128)]);
    expect([row(7), row(8)]).toEqual([
      [4, 5, 6],
      [1, 2, 3],
    ]);
  });

  test('the copy engine rearranges components, fills in constants and leaves others', () => {
    const rig = new Rig();
    const [from, to] = [rig.allocate(counting(4)), rig.allocate(new Uint8Array(8).fill(9))];
    rig.run(
      copy(0x100, address(from), address(to), 0, 0, 2),
      copy(0x1c0, 70, 80, 0x6501 | (1 << 20) | (3 << 24)),
      copy(0xc0, GO | FROM_PITCH | TO_PITCH | REMAP),
    );
    expect([...rig.bytes(to, 8)]).toEqual([2, 1, 80, 9, 4, 3, 80, 9]);
  });

  test.each([
    ['copies', 0xd5, 0, [0, 1], [0, 1], [0, 40, 80, 255]],
    ['swaps channels', 0xcf, 0, [0, 1], [0, 1], [80, 40, 0, 255]],
    ['halves with a filter', 0xd5, 0x11, [0, 2], [1, 0], [50, 70, 90, 255]],
  ])('the 2D engine %s', (_, format, mode, step, [x], expected) => {
    const rig = new Rig();
    const [from, to] = [rig.allocate(Uint8Array.of(0, 40, 80, 255, 100, 100, 100, 255)), rig.allocate(64)];
    rig.run(
      twoD(0xab, 3),
      twoD(0x8c, 0xd5, 1, 0, 1, 0, 32, 2, 1, address(from)),
      twoD(0x80, format, 1, 0, 1, 0, 32, 2, 1, address(to)),
      twoD(0x223, mode),
      twoD(0x22c, 1, 0, 1, 1, step, 0, 1, 0, x!, mode ? 0x80000000 : 0, 0),
    );
    expect([...rig.bytes(to, 8)]).toEqual([0, 0, 0, 0, ...expected]);
  });
});

describe('faults', () => {
  test.each([
    [[0xc0000000], GpuFaultKind.PUSHBUFFER, 'the pushbuffer has the invalid header 0xc0000000'],
    [channel(0x100, 1), GpuFaultKind.PUSHBUFFER, 'the pushbuffer uses subchannel 6, which has no engine'],
    [channel(0, 0x1234), GpuFaultKind.PUSHBUFFER, 'the pushbuffer binds the unknown class 0x1234'],
    [report(BASE - 4, 0), GpuFaultKind.MEMORY, 'a semaphore at 0x4fffffffc is not mapped'],
    [[copy(0x106, -1, -1), copy(0xc0, 0x382)], GpuFaultKind.ENGINE, expect.stringContaining('is too large')],
  ])('%j', (commands, kind, cause) => {
    expect(new Rig().faultOf(commands)).toMatchObject({ kind, cause });
  });

  test('the dump lists the last methods', () => {
    const { dump } = new Rig().faultOf(threeD(M.LineWidth, 0x1234), 0xc0000000);
    expect(dump).toMatch(/^Atoll GPU crash dump, version 1\n[^]*ThreeD +0x4ed +0x1234\n/);
  });

  test('what is not implemented is listed, once', () => {
    const rig = new Rig();
    expect(rig.submit(threeD(M.DrawTexture, 0), threeD(M.DrawTexture, 0)).unimplemented).toEqual([
      'gpu: drawing a texture without a program',
    ]);
  });

  test('of several outputs into one target, only the first is drawn', () => {
    const scene = new Scene();
    const { unimplemented } = scene.submit(threeD(M.TargetSelection, 3), scene.fill([1, 0, 0, 1]));
    expect(unimplemented).toEqual([expect.stringContaining('several outputs into one colour target')]);
  });
});
