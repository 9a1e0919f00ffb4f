import { describe, expect, it } from 'vitest';
import { evaluate, expectChecksPass, runGuest } from '../harness/guests';

describe('am', () => {
  it('queues messages for docking, focus and exit, and serves storages', async () => {
    const input = 'at 100ms dock\nwait 100ms focus home\nwait 100ms focus in\nwait 100ms exit';
    const run = await runGuest('test/system/messages.c', { input });
    expectChecksPass(run);
    expect(run.result.unimplemented).toEqual([expect.stringContaining('library applet Web')]);
  });

  it('ends a program that has not locked its exit, or that asks to end', async () => {
    const closed = await runGuest('test/system/closed.c', { input: 'at 2s exit' });
    expect(closed.result).toMatchObject({ outcome: 'exited', guestTimeMs: expect.closeTo(2000, 0) });
    const asked = await runGuest('test/system/closed.c', { flags: ['--', '!'] });
    expect(asked.result.outcome).toBe('exited');
    expect(asked.result.guestTimeMs).toBeLessThan(100);
  });

  it('answers the error, controller and keyboard applets from the script', async () => {
    const input = `
      at 100ms p2 connect
      at 200ms p5 press A
      at 400ms answer controller cancel
      answer keyboard "日本語です"
      at 500ms key Backspace
      key Left
      type "X\\n"
      at 1300ms answer keyboard ok
    `;
    const run = await runGuest('test/system/applets.c', { input });
    expectChecksPass(run);
    expect(run.lines).toEqual(
      expect.arrayContaining([
        '[error applet] code 42: Oh (Why)',
        '[controller applet] asks for 3 to 4 players',
        `[keyboard applet] left out "す", which the program's limits do not allow`,
        '[keyboard applet] the program refused the text: No.',
      ]),
    );
  });

  it("runs nx.js's inline keyboard and user selection", async () => {
    const { value } = await evaluate(
      `screen.getContext('2d'); // nx.js presents frames only once it has something to draw on.
       const users = [Switch.Profile.select(), Switch.Profile.select()].map((user) => user?.nickname ?? null);
       const keyboard = navigator.virtualKeyboard;
       const events = [];
       for (const type of ['change', 'cursormove', 'submit']) {
         keyboard.addEventListener(type, () => events.push([type, keyboard.value, keyboard.cursorIndex].join(' ')));
       }
       const show = async () => {
         keyboard.show();
         while (keyboard.boundingRect.height > 0) await nextFrame();
       };
       await show();
       keyboard.value = '1';
       keyboard.type = 1;
       await show();
       await show();
       return { users, events };`,
      {
        input: `
          answer user ok
          answer user cancel
          answer keyboard "Zoë 日本"
          at frame 15 type "a2"
          key Left
          key Enter
          wait 4 frames answer keyboard cancel
        `,
      },
    );
    expect(value).toEqual({
      users: ['Atoll', null],
      events: ['change Zoë 日本 6', 'submit Zoë 日本 6', 'change 12 2', 'cursormove 12 1', 'submit 12 1'],
    });
  });
});
