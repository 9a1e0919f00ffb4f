import { describe, expect, it } from 'vitest';
import { atoll, scratch } from '../harness/atoll';
import { evaluate, expectChecksPass, NXJS, runGuest } from '../harness/guests';

describe('hid', () => {
  it('gives nx.js pads for eight players and touches, and logs its vibration', async () => {
    const { value, lines, result } = await evaluate(
      `screen.getContext('2d'); // nx.js presents frames only once it has something to draw on.
       const events = [];
       for (const type of ['touchstart', 'touchend']) {
         screen.addEventListener(type, ({ changedTouches: [touch] }) => events.push([type, touch.clientX, touch.clientY]));
       }
       while (events.length < 2) await nextFrame();
       navigator.vibrate(50);
       await sleep(100);
       const pads = navigator.getGamepads().map((pad) => pad && {
         pressed: pad.buttons.flatMap(({ pressed }, index) => (pressed ? [index] : [])),
         axes: pad.axes.map((axis) => Math.round(axis * 100) / 100 + 0),
       });
       return { events, pads };`,
      {
        input: `
          hold A ZR
          stick left 0.5 -0.25
          p2 connect gamecube
          p2 hold B
          p3 connect left-joycon
          p3 hold A Up
          p4 press X
          p4 disconnect
          p8 stick right right
          at frame 8 touch 640 360
        `,
      },
    );
    expect(value.events).toEqual([
      ['touchstart', 640, 360],
      ['touchend', 640, 360],
    ]);
    // In the web's standard mapping, where A is 1 and down is positive.
    const still = [0, 0, 0, 0];
    expect(value.pads).toEqual([
      { pressed: [1, 7], axes: [0.5, 0.25, 0, 0] },
      { pressed: [0], axes: still },
      { pressed: [12], axes: still },
      ...[null, null, null, null],
      { pressed: [], axes: [0, 0, 1, 0] },
    ]);
    expect(lines.filter((line) => line.startsWith('[vibration] handheld left'))).toEqual([
      '[vibration] handheld left: 0.2 at 160 Hz, 0.2 at 320 Hz',
      '[vibration] handheld left: off',
    ]);
    expect(result.reports.vibration).toMatchObject({ count: 4 });
    expect(result.unimplemented).toEqual([]);
  });

  it('reports the mouse, the keyboard and motion, keeps sampling while idle, and has no infrared camera', async () => {
    const input = `
      at 100ms mouse 100 50
      at 200ms mouse 70 90
      mouse-down right
      wheel -2
      at 230ms
      key CapsLock for 10ms
      key-down Ctrl+F5
      at 300ms accelerate 0 -1 0
      rotate 0 0 0.5 for 500ms
    `;
    expectChecksPass(await runGuest('test/system/devices.c', { input }));
  });

  it('refuses a script with a mistake, and names its line', async () => {
    const script = `${scratch({ 'play.txt': 'press A\r\ntouch 9999 0\r\n' })}/play.txt`;
    const { exitCode, stderr } = await atoll('run', NXJS, '--input', script);
    expect(exitCode).toBe(2);
    expect(stderr).toContain(`${script}, line 2: expected x from 0 to 1279, but found "9999"`);
  });
});
