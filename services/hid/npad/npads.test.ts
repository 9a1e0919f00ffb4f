import { describe, expect, it } from 'vitest';
import { HidResult } from '#horizon/results/hid';
import { ControllerKind } from '#proto/input';
import { Motion } from './motion';
import { Npads } from './npads';

const HANDHELD = 0x20;

/** Reads the shared memory at the console's offsets, not through the layouts under test. */
function setUp(docked = false) {
  const memory = Buffer.alloc(0x40000);
  const writes: number[] = [];
  const write = (offset: number, data: Uint8Array) => {
    memory.set(data, offset);
    writes.push(data.length);
  };
  const npads = new Npads({ write }, { settings: { docked } });
  const base = (id: number) => 0x9a00 + (id === HANDHELD ? 8 : id) * 0x5000;
  const styles = (...ids: number[]) => ids.map((id) => memory.readUInt32LE(base(id)));
  const latest = (id: number, ring: number) => {
    const lifo = base(id) + 0x28 + ring * 0x350;
    const entry = lifo + 0x20 + memory.readUInt32LE(lifo + 0x10) * 0x30;
    return { buttons: memory.readUInt32LE(entry + 0x10), attributes: memory.readUInt32LE(entry + 0x28) };
  };
  const connect = (player: number, kind: ControllerKind) => npads.changeController({ player, connected: true, kind });
  const press = (player: number, mask: number) =>
    npads.use(player, (controller) => controller.changeButtons({ player, press: mask, release: 0 }));
  return { npads, styles, latest, connect, press, writes };
}

describe('npads', () => {
  it('move player 1 from the rails to a Pro Controller on docking, buttons and all', () => {
    const { npads, styles, latest, press } = setUp();
    press(0, 1);
    expect(styles(HANDHELD, 0)).toEqual([2, 0]);
    npads.setDocked(true);
    expect(styles(HANDHELD, 0)).toEqual([0, 1]);
    expect([latest(HANDHELD, 1), latest(0, 0)]).toEqual([
      { buttons: 0, attributes: 0 },
      { buttons: 1, attributes: 1 },
    ]);
  });

  it('give an undecided player a supported style, and leave out a chosen one that is not', () => {
    const { npads, styles, connect } = setUp();
    connect(1, ControllerKind.PRO);
    npads.prefer({ styleSet: 0x10 });
    expect(styles(HANDHELD, 0, 1)).toEqual([0, 0x10, 0]);
  });

  it('show a special controller as itself only to a program that knows it', () => {
    const { npads, styles, connect } = setUp();
    connect(7, ControllerKind.SNES);
    expect(styles(7)).toEqual([1]);
    npads.prefer({ styleSet: 0x201 });
    expect(styles(7)).toEqual([0x200]);
  });

  it('split and merge a pair of Joy-Con', () => {
    const { npads, styles, latest, connect, press } = setUp(true);
    connect(0, ControllerKind.JOY_DUAL);
    expect(npads.assignSingle(0, true)).toBe(1);
    expect(styles(0, 1)).toEqual([0x10, 0x08]);
    press(1, 0x2001);
    expect(latest(1, 3).buttons).toBe(0x2000);
    npads.merge(0, 1);
    expect(styles(0, 1)).toEqual([4, 0]);
    expect(() => npads.merge(0, 1)).toThrow(expect.objectContaining({ code: HidResult.NpadNotConnected.code }));
  });

  it('write nothing when nothing changes, and only two samples for a press', () => {
    const { npads, press, writes } = setUp();
    writes.length = 0;
    npads.prefer({});
    expect(writes).toEqual([]);
    press(0, 1);
    expect(writes).toEqual([0x30, 0x20, 0x30, 0x20]);
  });
});

it("turns a controller about its own axes, not the room's", () => {
  const motion = new Motion();
  const turn = (x: number, z: number, now: number) =>
    motion.change({ player: 0, acceleration: undefined, angularVelocity: { x, y: 0, z } }, now);
  turn(0, 0.25, 0);
  turn(0.25, 0, 1e9);
  const { angle, direction } = motion.at(2e9);
  expect(angle).toEqual({ x: 0.25, y: 0, z: 0.25 });
  expect(direction.map((axis) => Object.values(axis).map((part) => Math.round(part) + 0))).toEqual([
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 0],
  ]);
});
