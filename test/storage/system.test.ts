import { readdirSync, readFileSync } from 'node:fs';
import { decode } from 'jpeg-js';
import { expect, test } from 'vitest';
import { start } from './guest';

const near = (...color: number[]) => color.map((channel) => expect.closeTo(channel, -1));

test('the user, the application and its process', async () => {
  const { value, result } = await start(
    `const seen = {};
     const users = [...Switch.Profile];
     const image = await createImageBitmap(new Blob([users[0].image]));
     seen.users = users.map((user) => [user.nickname, String(user.uid) === String(Switch.Profile.current.uid)]);
     seen.image = [image.width, image.height];
     seen.stranger = outcome(() => call(new Switch.Service('acc:u1'), 5, { input: words(1, 2), object: true }));

     const { self } = Switch.Application;
     const same = (a, b) => String(new Uint8Array(a)) === String(new Uint8Array(b));
     seen.installed = [...Switch.Application].map((app) => [app.name, same(app.nacp, self.nacp), same(app.icon, self.icon)]);
     seen.notInstalled = outcome(() => new Switch.Application(5n));
     const manager = call(new Switch.Service('ns:am2'), 7996, { object: true });
     seen.cardSize = call(manager, 47, { input: words(5), out: 1 })[0];

     const [processId] = call(new Switch.Service('pm:dmnt'), 4, { out: 1 });
     const info = new Switch.Service('pm:info');
     const record = new BigUint64Array(3);
     call(manager, 0, { input: words(0), buffers: [['receive', record.buffer]] });
     seen.process = [processId, call(info, 0, { input: words(processId), out: 1 })[0] === record[0]];
     seen.noProcess = outcome(() => call(info, 0, { input: words(9999), out: 1 }));

     const [baseId] = call(new Switch.Service('aoc:u'), 5, { input: words(0), pid: true, out: 1 });
     seen.isBaseIdDeclared = baseId === new DataView(self.nacp).getBigUint64(0x3070, true);
     return seen;`,
    { flags: ['--sd-size', '1G'] },
  ).finished;
  expect(value).toEqual({
    users: [['Atoll', true]],
    image: [256, 256],
    stranger: '2124-0100',
    installed: [['nx.js', true, true]],
    notInstalled: '2016-0050',
    cardSize: String(2 ** 30),
    process: ['81', true],
    noProcess: '2015-0001',
    isBaseIdDeclared: true,
  });
  expect(result.unimplemented).toEqual([]);
});

test('screenshots go into the album on the card, and come back', async () => {
  const foreign = `Nintendo/Album/2020/02/03/2020020304050600-${'AB'.repeat(16)}`;
  const { value, card } = await start(
    `const seen = {};
     const pixels = new Uint32Array(1280 * 720).fill(0xff0000ff).fill(0xffff0000, 1280 * 360);
     const saver = new Switch.Service('caps:su');
     const shot = { input: new ArrayBuffer(0x50), pid: true, out: 4 };
     const data = new Uint32Array(0x101);
     [data[0], data[0x100]] = [0x12345678, 4];
     call(saver, 203, { ...shot, buffers: [['send', pixels.buffer]] });
     const entry = call(saver, 205, { ...shot, buffers: [['send', data.buffer], ['send', pixels.buffer]] });
     seen.tooSmall = outcome(() => call(saver, 203, { ...shot, buffers: [['send', data.buffer]] }));

     const [description, small] = [new Uint32Array(0x140), new Uint8Array(320 * 180 * 4)];
     const buffers = [description, small, data].map(({ buffer }) => ['receive', buffer]);
     call(new Switch.Service('caps:u'), 120, { input: words(...entry, 0, 0, 0, 0, 0, 0, 0), pid: true, buffers });
     seen.loaded = [description[0], description[2], description[0x14], description[0x114]];
     seen.corners = [[...small.subarray(0, 3)], [...small.subarray(-4, -1)]];

     const album = new Switch.Album(1);
     const files = [...album];
     seen.files = files.map((file) => [file.name.slice(0, 12), file.type]);
     seen.damaged = await files[0].thumbnail().catch((error) => error.description);
     const thumbnail = await createImageBitmap(new Blob([await files[1].thumbnail()]));
     seen.thumbnail = [thumbnail.width, thumbnail.height];
     seen.size = [Number(files[2].size), (await files[2].arrayBuffer()).byteLength];
     album.delete(files[1]);
     return seen;`,
    {
      sd: { [`${foreign}.jpg`]: 'no JPEG', [`${foreign}.txt`]: '' },
      flags: ['--date', '2024-07-01T20:00:00Z', '--timezone', 'Asia/Tokyo'],
    },
  ).finished;
  const day = `${card}/Nintendo/Album/2024/07/02`;
  expect(readdirSync(day)).toEqual([expect.stringMatching(/^202407020500\d{4}-[0-9A-F]{16}0{16}\.jpg$/)]);
  const jpeg = readFileSync(`${day}/${readdirSync(day)[0]}`);
  expect(decode(jpeg)).toMatchObject({ width: 1280, height: 720 });
  expect(value).toEqual({
    tooSmall: '2206-0008',
    loaded: [320, 180, 0x12345678, 4],
    corners: [near(255, 0, 0), near(0, 0, 255)],
    files: ['202002030405', '202407020500', '202407020500'].map((stamp) => [stamp, 'image/jpeg']),
    damaged: 24,
    thumbnail: [320, 180],
    size: [jpeg.length, jpeg.length],
  });
});
