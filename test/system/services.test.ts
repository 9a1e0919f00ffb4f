// settings, time, fonts, ptm, nfp and fatal, through libnx's own marshalling.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { scratch, type Run } from '../harness/atoll';
import { evaluate, startScript } from '../harness/guests';

const client = readFileSync(new URL('client.js', import.meta.url), 'utf8');

const TAG = { version: 1, uid: '04a1b2c3d4e5f6', model: '0102030405060702', nickname: 'Ada' };

const SETTINGS = `
  const set = new Switch.Service('set'), system = new Switch.Service('set:sys');
  send(system, 24, [1]);
  const version = send(system, 4, [], { buffer: [Buffers.FixedPointerOut, 0x100] }).data;
  return {
    language: strings(send(set, 0).reply.subarray(0, 8))[0],
    region: send(set, 4).word,
    first: strings(send(set, 1, [], { buffer: [Buffers.PointerOut, 0x200] }).data),
    second: strings(send(set, 5, [], { buffer: [Buffers.MappedOut, 0x200] }).data),
    cutCount: send(set, 5, [], { buffer: [Buffers.MappedOut, 0x10] }).word,
    badIndex: send(set, 2, [18]).error,
    version: [...version.subarray(0, 3), strings(version.subarray(0x68))[0]],
    theme: send(system, 23).word,
  };`;

const TIME = `
  const user = new Switch.Service('time:u'), zones = openObject(user, 3);
  const clocks = [0, 1, 4].map((command) => send(openObject(user, command), 0).word);
  const refused = send(openObject(user, 1), 1, [1000, 0]).error;
  send(openObject(new Switch.Service('time:s'), 1), 1, [1000, 0]);
  const winter = send(zones, 101, [Date.UTC(2025, 0, 1) / 1000, 0]).reply;
  const path = new Uint8Array(0x24);
  path.set(new TextEncoder().encode('../zoneinfo/UTC'));
  return {
    now: Date.now(),
    utcOffset: new Date().getTimezoneOffset(),
    clocks,
    refused,
    networkClock: send(openObject(user, 1), 0).word,
    zone: strings(send(zones, 0).reply)[0],
    winter: [winter[4], strings(winter.subarray(16, 24))[0]],
    pathAsZone: send(zones, 4, new Uint32Array(path.buffer), { buffer: [Buffers.MappedOut, 0x4000] }).error,
  };`;

const FONTS = `
  const context = new OffscreenCanvas(40, 40).getContext('2d');
  context.font = '30px system-ui';
  const inkOf = (text) => {
    context.clearRect(0, 0, 40, 40);
    context.fillText(text, 2, 32);
    return context.getImageData(0, 0, 40, 40).data.filter((value, index) => index % 4 === 3 && value > 128).length;
  };
  return [' ', 'i', 'W', '一', '語'].map(inkOf);`;

const POWER = `
  const battery = await navigator.getBattery();
  const soc = openObject(new Switch.Service('ts'), 4, [0x41000002]);
  return [battery.level, battery.charging, new Float32Array(send(soc, 4).reply.buffer)[0]];`;

const AMIIBO = `
  screen.getContext('2d'); // For the frames that the input script counts.
  const nfp = openObject(new Switch.Service('nfp:user'), 0), device = [0, 0];
  const info = (command, size) => [...send(nfp, command, device, { buffer: [Buffers.FixedPointerOut, size] }).data];
  const awaitState = async (state) => { while (send(nfp, 20, device).word !== state) await nextFrame(); };
  const tooEarly = send(nfp, 3, device).error;
  send(nfp, 0, [0, 0, 0, 0], { inSendPid: true });
  send(nfp, 3, device);
  await awaitState(2);
  send(nfp, 5, [...device, 0, 3]);
  const seen = { uid: info(13, 0x58).slice(0, 7), model: info(16, 0x40).slice(0, 7) };
  const noArea = send(nfp, 7, [...device, 7, 0]).error;
  send(nfp, 12, [...device, 7, 0], { buffer: [Buffers.MappedIn, [1, 2, 3]] });
  await awaitState(3);
  const removed = send(nfp, 10, device).error;
  await awaitState(2);
  send(nfp, 5, [...device, 0, 3]);
  const wrongId = send(nfp, 7, [...device, 8, 0]).error;
  send(nfp, 7, [...device, 7, 0]);
  const area = [...send(nfp, 8, device, { buffer: [Buffers.MappedOut, 3] }).data];
  return { ...seen, area, errors: [tooEarly, noArea, removed, wrongId] };`;

describe('system services', () => {
  let run: Awaited<ReturnType<typeof evaluate>>;

  beforeAll(async () => {
    const tag = path.join(scratch({ 'tag.json': JSON.stringify(TAG) }), 'tag.json');
    const parts = Object.entries({ time: TIME, settings: SETTINGS, fonts: FONTS, power: POWER, amiibo: AMIIBO });
    const results = parts.map(([name, body]) => `${name}: await (async () => { ${body} })()`);
    run = await evaluate(`${client}\nreturn { ${results.join(',')} };`, {
      flags: [
        '--language',
        'FR-ca',
        '--firmware',
        '17.0.1',
        '--date',
        '2024-07-01T12:00:00Z',
        '--timezone',
        'Europe/Berlin',
      ],
      input: `battery 42\ncharger on\ntemperature 61.5\nat frame 6 tag "${tag}"\nwait 6 frames tag off\nwait 6 frames tag "${tag}"`,
    });
  }, 180_000);

  it('settings follow the flags, with both language lists', () => {
    const { first, second, ...rest } = run.value.settings;
    expect([first.length, first.at(-1)]).toEqual([15, 'es-419']);
    expect(second).toEqual([...first, 'zh-Hans', 'zh-Hant', 'pt-BR']);
    expect(rest).toEqual({
      language: 'fr-CA',
      region: 1,
      cutCount: 2,
      badIndex: '2105-0625',
      version: [17, 0, 1, '17.0.1'],
      theme: 1,
    });
  });

  it('every clock follows --date and --timezone, and only some ports may set one', () => {
    const near = (seconds: number) => expect.closeTo(seconds, -1);
    const noon = Date.parse('2024-07-01T12:00:00Z') / 1000;
    expect({ ...run.value.time, now: run.value.time.now / 1000 }).toEqual({
      now: near(noon),
      utcOffset: -120,
      clocks: [near(noon), near(noon), near(noon)],
      refused: '2116-0001',
      networkClock: near(1000),
      zone: 'Europe/Berlin',
      winter: [1, 'CET'],
      pathAsZone: '2116-0989',
    });
  });

  it('the standard font draws Latin and Japanese', () => {
    const [space, i, w, one, language] = run.value.fonts;
    expect(space).toBe(0);
    expect(i).toBeGreaterThan(0);
    expect(w).toBeGreaterThan(2 * i);
    expect(language).toBeGreaterThan(2 * one);
  });

  it('psm and ts follow the script', () => {
    expect(run.value.power).toEqual([0.42, true, 61.5]);
  });

  it('an amiibo keeps what was written when it is put back', () => {
    expect(run.value.amiibo).toEqual({
      uid: [0x04, 0xa1, 0xb2, 0xc3, 0xd4, 0xe5, 0xf6],
      model: [1, 2, 3, 7, 6, 5, 4],
      area: [1, 2, 3],
      errors: ['2115-0077', '2115-0128', '2115-0097', '2115-0152'],
    });
    const applicationArea = { accessId: '00000007', data: expect.stringMatching(/^010203/) };
    expect(run.result.reports.writtenTags).toEqual([{ ...TAG, applicationArea }]);
    expect(run.result.unimplemented).toEqual([]);
  });

  it('fatal logs an error report, and ends the run on an error screen', async () => {
    const { exitCode, result, lines }: Run = await startScript(`${client}
      const fatal = new Switch.Service('fatal:u');
      for (const [code, policy] of [[0x402, 1], [0x202, 2]]) send(fatal, 1, [code, policy, 0, 0], { inSendPid: true });
    `).finished;
    expect(lines).toContain('[fatal] error report of process 81: 2002-0002');
    expect([exitCode, result.outcome]).toEqual([1, 'crashed']);
    expect(result.cause).toContain('2002-0001');
  });
});
