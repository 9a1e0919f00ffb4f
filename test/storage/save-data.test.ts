import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { atoll, scratch } from '../harness/atoll';
import { NXJS } from '../harness/guests';
import { start } from './guest';

test('a killed run keeps its commits and nothing else, and frees its save', async () => {
  const saves = scratch();
  const flags = ['--saves', saves];
  const first = start(
    `const save = Switch.Application.self.createProfileSaveDataSync(Switch.Profile.current);
     const root = save.mount();
     Switch.writeFileSync(new URL('a/score', root), 'committed');
     save.commit();
     Switch.writeFileSync(new URL('a/score', root), 'not committed');
     Switch.writeFileSync(new URL('other', root), 'not committed');
     // Or else nx.js collects the save, which unmounts it.
     globalThis.save = save;
     say('written');
     await new Promise(() => {});`,
    { flags },
  );
  first.finished.catch(() => undefined);
  await first.waitFor('written');
  const [, fsProcess] = /^open-(\d+)-/m.exec(readdirSync(`${saves}/0000000000000001`).join('\n'))!;
  process.kill(Number(fsProcess), 'SIGKILL');
  first.child.kill('SIGKILL');

  const { value, result } = await start(
    `const save = Switch.Application.self.findSaveData();
     const root = save.mount();
     const found = [Switch.readDirSync(root), readText(new URL('a/score', root))];
     save.unmount();
     localStorage.name = 'value';
     return found;`,
    { flags },
  ).finished;
  expect(value).toEqual([['a'], 'committed']);
  expect(result.unimplemented).toEqual([]);
  expect(readdirSync(`${saves}/0000000000000001`)).toEqual(['commit-2', 'save.json']);
  expect(readdirSync(`${saves}/0000000000000001/commit-2`)).toEqual(['a', 'localStorage']);
});

test('saves are created, listed, extended and deleted', async () => {
  const { value } = await start(
    `const seen = {};
     const sizes = { size: 0x100000n, journalSize: 0x40000n };
     const cache = { spaceId: 1, type: 5, applicationId: 0x42n, index: 3, ...sizes };
     const list = () => [...Switch.SaveData].map((save) => [save.id, save.spaceId, save.type, save.index, save.size]);
     const save = Switch.SaveData.createSync(cache);
     Switch.SaveData.createSync({ spaceId: 0, type: 0, systemId: 2n ** 63n + 1n, ...sizes });
     seen.created = list();
     seen.again = outcome(() => Switch.SaveData.createSync(cache));
     seen.badSpace = outcome(() => Switch.SaveData.createSync({ ...cache, spaceId: 9 }));
     seen.badSize = outcome(() => Switch.SaveData.createSync({ ...cache, index: 4, size: -1n }));
     save.extend(0x200000n, 0x40000n);
     Switch.writeFileSync(new URL('f', save.mount()), 'x');
     seen.space = [save.totalSpace(), save.freeSpace()];
     seen.deleteMounted = outcome(() => save.delete());
     save.unmount();

     const proxy = new Switch.Service('fsp-srv');
     const extra = new BigUint64Array(0x40);
     extra[10] = 6n;
     call(proxy, 59, { input: words(1, save.id), buffers: [['send', extra.buffer]] });
     call(proxy, 58, { input: words(save.id), buffers: [['receive', extra.fill(0n).buffer]] });
     seen.extra = { application: extra[0], flags: extra[10], dataSize: extra[11] };
     save.delete();

     const openOwn = (uid) => outcome(() => call(proxy, 51, { input: words(1, 0, ...uid, 0, 1, 0, 0, 0), object: true }));
     seen.declared = [openOwn([1, 2]), openOwn(Switch.Profile.current.uid)];
     seen.left = list();
     return seen;`,
  ).finished;
  const system = [String(2n ** 63n + 1n), 0, 0, 0, String(0x140000)];
  expect(value).toEqual({
    created: [system, ['1', 1, 5, 3, String(0x140000)]],
    again: '2002-0002',
    badSpace: '2002-6082',
    badSize: '2002-6062',
    space: [String(0x200000), String(0x200000 - 0x4000)],
    deleteMounted: '2002-0007',
    extra: { application: String(0x42), flags: '6', dataSize: String(0x200000) },
    declared: ['2002-1002', 'success'],
    // The sizes that the NACP of nx.js declares.
    left: [system, ['1', 1, 1, 0, String(0x3e00000 + 0x180000)]],
  });
});

test('a save that cannot be read stops the run before it starts', async () => {
  const saves = scratch({ '0000000000000001/save.json': '{ "version": 1, "applicationId": "12" }' });
  const { exitCode, stderr } = await atoll('run', NXJS, '--saves', saves);
  expect(exitCode).toBe(2);
  expect(stderr).toContain('0000000000000001/save.json needs 16 hexadecimal digits as "applicationId"');
});
