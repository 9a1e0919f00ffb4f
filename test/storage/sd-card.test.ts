import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { atoll, scratch } from '../harness/atoll';
import { NXJS } from '../harness/guests';
import { start } from './guest';

const START = Date.parse('2024-07-01T10:00:00Z') / 1000;

test('nx.js finds the rules of the console on the card', async () => {
  const running = start(
    `const seen = {};
     seen.listing = Switch.readDirSync('sdmc:/');
     seen.ownSize = Switch.statSync('sdmc:/NXJS.NRO').size;
     seen.anyCase = readText('sdmc:/DATA/old.TXT');
     seen.throughLink = readText('sdmc:/link/secret');
     await sleep(1000);
     Switch.writeFileSync('sdmc:/data/deep/New.txt', 'new');
     Switch.renameSync('sdmc:/data/DEEP', 'sdmc:/data/moved');
     seen.times = ['Old.txt', 'moved/new.txt'].map((name) => Switch.statSync('sdmc:/data/' + name).mtime);
     Switch.writeFileSync('sdmc:/gone/a/b', 'x');
     Switch.removeSync('sdmc:/gone');
     seen.removed = Switch.statSync('sdmc:/gone');

     const sdmc = Switch.FileSystem.openSdmc();
     const free = sdmc.freeSpace();
     Switch.writeFileSync('sdmc:/big', new ArrayBuffer(100000));
     seen.space = [sdmc.totalSpace(), free - sdmc.freeSpace()];

     const card = call(new Switch.Service('fsp-srv'), 18, { object: true });
     const on = (id, path, options) => outcome(() => call(card, id, { buffers: [pathBuffer(path)], ...options }));
     const file = call(card, 8, { input: words(2), buffers: [pathBuffer('/big')], object: true });
     seen.results = {
       append: outcome(() => call(file, 1, { input: words(0, 100000, 1), buffers: [['send', new ArrayBuffer(1)]] })),
       shortBuffer: outcome(() => call(file, 1, { input: words(0, 0, 2), buffers: [['send', new ArrayBuffer(1)]] })),
       full: outcome(() => call(file, 3, { input: words(2n ** 63n - 1n) })),
       deleteOpen: on(1, '/big'),
       escape: on(7, '/../link', { out: 1 }),
       character: on(2, '/a?'),
       clean: on(13, '/junk'),
     };
     return seen;`,
    {
      sd: { 'data/Old.txt': 'old', 'junk/a/b': '' },
      flags: ['--sd-size', '64M', '--date', '2024-07-01T10:00:00Z', '--timezone', 'Asia/Tokyo'],
    },
  );
  symlinkSync(scratch({ secret: 'secret' }), `${running.card}/link`);
  const { value, card, result } = await running.finished;
  expect(value).toEqual({
    listing: ['data', 'junk', 'nxjs-debug.log', 'nxjs.js', 'nxjs.nro'],
    ownSize: statSync(NXJS).size,
    anyCase: 'old',
    throughLink: null,
    times: [START, expect.toSatisfy((time) => time > START && time < START + 10)],
    removed: null,
    space: [String(64 * 2 ** 20), String(4 * 0x8000)],
    results: {
      append: '2002-6201',
      shortBuffer: '2002-6062',
      full: '2002-0039',
      deleteOpen: '2002-0007',
      escape: '2002-6006',
      character: '2002-6004',
      clean: 'success',
    },
  });
  expect(readFileSync(`${card}/data/moved/New.txt`, 'utf8')).toBe('new');
  expect(readdirSync(`${card}/junk`)).toEqual([]);
  expect(result.unimplemented).toEqual([]);
});

test.each([
  [['--sd-size', '64'], /--sd-size.*as in 512K/],
  [['--sd-size', '3T'], /up to 2T/],
  [['--saves', NXJS], /--saves: cannot read .*: not a directory/],
])('%j is refused', async (flags, message) => {
  expect(await atoll('run', NXJS, ...flags)).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
});
