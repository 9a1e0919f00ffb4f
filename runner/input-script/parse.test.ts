import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { InputStep } from '#proto/input';
import { parseInputScript, readInputScript } from './parse';
import { ScriptError } from './script-error';

const folder = mkdtempSync(path.join(tmpdir(), 'atoll-input-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name: string, data: string | Uint8Array) {
  writeFileSync(path.join(folder, name), data);
  return path.join(folder, name);
}

const parse = (script: string) => parseInputScript(script, path.join(folder, 'play.txt'));
const values = (script: string) => parse(script).map(({ action }) => action!.action!.value);

/** Each step as its trigger, and the buttons that go down or up. */
function outline(script: string) {
  return parse(script).map(({ trigger, action }) => {
    const change = action?.action?.$case === 'buttons' ? action.action.value : undefined;
    const what = change ? (change.press ? `+${change.press}` : `-${change.release}`) : (action?.action?.$case ?? '');
    return `${trigger!.$case} ${trigger!.value} ${what}`.trim();
  });
}

describe('timing', () => {
  it('leaves a beat within and between presses', () => {
    expect(outline('at frame 10 press A 2 times\npress B')).toEqual([
      'atFrame 10 +1',
      'atFrame 12 -1',
      'atFrame 14 +1',
      'atFrame 16 -1',
      'atFrame 18 +2',
      'atFrame 20 -2',
    ]);
  });

  it('beats in time once the script counts in time', () => {
    expect(outline('wait 1.5s\npress A')).toEqual(['atTimeNs 1500000000 +1', 'atTimeNs 1600000000 -1']);
  });

  it('lets lines overlap', () => {
    expect(outline('at frame 5 hold B for 10 frames\nat frame 7 press A')).toEqual([
      'atFrame 5 +2',
      'atFrame 7 +1',
      'atFrame 9 -1',
      'atFrame 15 -2',
    ]);
  });

  it('chains frames and times, and keeps a wait that no action follows', () => {
    expect(outline('at frame 3 press A for 20ms\nwait 4 frames\nwait 1s dock')).toEqual([
      'atFrame 3 +1',
      'afterNs 20000000 -1',
      'afterFrames 4',
      'afterNs 1000000000 dock',
    ]);
  });
});

describe('commands', () => {
  it('reads players and sets of buttons', () => {
    expect(values('P3 hold zl+ZR, Plus cdown')).toEqual([{ player: 2, press: 2 ** 34 + 0x700, release: 0 }]);
  });

  it('moves a stick and lets it go', () => {
    expect(values('stick right -0.5 1 for 1s\nstick left down')).toEqual([
      { player: 0, right: true, x: -0.5, y: 1 },
      { player: 0, right: true, x: 0, y: 0 },
      { player: 0, right: false, x: 0, y: -1 },
    ]);
  });

  it('swipes in even steps', () => {
    expect(values('swipe 0,700 to 30,100 for 3 frames')).toEqual(
      [{ x: 0, y: 700 }, { x: 10, y: 500 }, { x: 20, y: 300 }, { x: 30, y: 100 }, undefined].map((position) => ({
        finger: 0,
        position,
      })),
    );
  });

  it('types with Shift where a character needs it', () => {
    const keys = values('type "a#;"').map((value) => Object.values(value).join(' '));
    expect(keys).toEqual(['4 true', '4 false', '225 true', '32 true', '32 false', '225 false', '51 true', '51 false']);
  });

  it('keeps the letter case and escapes of quoted text', () => {
    expect(values('ANSWER Keyboard "Zoë said \\"#1\\"" # why\nanswer keyboard “Hi”')).toMatchObject([
      { text: 'Zoë said "#1"', cancel: false },
      { text: 'Hi' },
    ]);
  });
});

describe('files', () => {
  const script = 'version 1\nat frame 2 press A\nanswer keyboard "é日"\n';
  const windows = `\ufeff${script.replaceAll('\n', '\r\n')}`;

  it.each([
    ['UTF-8 with a mark', Buffer.from(windows)],
    ['UTF-16', Buffer.from(windows, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(windows, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(script, 'utf16le')],
    ['CR line ends', Buffer.from(script.replaceAll('\n', '\r'))],
  ])('reads %s', (_, data) => {
    expect(readInputScript(save('saved.txt', data))).toEqual(parse(script));
  });

  it('refuses a legacy code page, except in comments', () => {
    const file = save('latin.txt', Buffer.from('# café\nanswer keyboard "café"', 'latin1'));
    expect(() => readInputScript(file)).toThrow('line 2: this is not UTF-8 or UTF-16 text');
  });

  it('reads a tag from JSON beside the script', () => {
    const applicationArea = { accessId: '10110100', data: 'CAFE' };
    save(
      'Tag.json',
      JSON.stringify({ version: 1, uid: '04:01:02:03:04:05:06', model: '0102030405060702', applicationArea }),
    );
    const data = Buffer.concat([Buffer.from([0xca, 0xfe])], 0xd8);
    expect(values('tag Tag.json')).toMatchObject([
      { uid: Buffer.from([4, 1, 2, 3, 4, 5, 6]), applicationArea: { accessId: 0x10110100, data } },
    ]);
  });

  it("reads a dump's uid and model", () => {
    const dump = Uint8Array.from({ length: 540 }, (_, index) => (index === 0x10 ? 0xa5 : index));
    save('dump.bin', dump);
    expect(values('tag dump.bin')).toMatchObject([
      { uid: Uint8Array.of(0, 1, 2, 4, 5, 6, 7), model: dump.slice(0x54, 0x5c) },
    ]);
  });
});

describe('mistakes', () => {
  save('short.json', '{ "version": 1, "uid": "04" }');
  save('latin.json', Buffer.from('{ "nickname": "Zoë" }', 'latin1'));

  it.each([
    ['tag latin.json', /latin.json: this is not UTF-8/],
    ['jump', /expected at, wait or a command \(press, .*but found "jump"/],
    ['press Q', /expected a button \(A, B, .*but found "Q"/],
    ['press', /but the line ends/],
    ['p9 press A', /expected a player/],
    ['p2 touch 1 1', /expected a controller's command/],
    ['p2 connect handheld', /only p1/],
    ['wait 10', /such as 10 frames, 500ms or 1.5s/],
    ['wait 1,5s', /such as 10 frames/],
    ['wait 1.5 frames', /whole frames/],
    ['press A for 0 frames', /a length above 0/],
    ['touch 1280 0', /x from 0 to 1279/],
    ['stick left 0,5 0', /y from -1 to 1/],
    ['type "é"', /no key for "é"/],
    ['type "open', /quote is not closed/],
    ['dock now', /expected the end of the line, but found "now"/],
    ['version 2', /expected version 1/],
    ['at frame 5 dock', /that frame has passed/],
    ['tag none.json', /none.json: no such file/],
    ['tag short.json', /short.json: "uid" must be a string of 7 bytes/],
  ])('names the line and the cause of: %s', (line, cause) => {
    const run = () => parse(`at frame 10 dock\nwait 1s undock\n${line}`);
    expect(run).toThrow('play.txt, line 3: ');
    expect(run).toThrow(cause);
  });

  it('makes steps that can be sent, or a ScriptError, of any words', () => {
    const vocabulary =
      'at wait frame frames 0 3 1e9 -1 .5s 999999999 for times press A + key stick left swipe to " p2 \n';
    const scripts = fc.array(fc.constantFrom(...vocabulary.split(' ')), { maxLength: 8 });
    fc.assert(
      fc.property(scripts, (words) => {
        try {
          for (const step of parse(words.join(' '))) InputStep.encode(step).finish();
        } catch (error) {
          expect(error).toBeInstanceOf(ScriptError);
        }
      }),
      { numRuns: 2000, seed: 1 },
    );
  });
});
