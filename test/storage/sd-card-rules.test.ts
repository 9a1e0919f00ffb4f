import * as host from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { OpenDirectoryMode, OpenMode } from '#horizon/sysmodules/fs/file-system';
import { list, open, outcome, read, scratchFolder, write } from './files';
import { FileSystem } from '../../services/fs/file-system';
import { EXFAT } from '../../services/fs/volume/format';
import { TimeStamps } from '../../services/fs/volume/time-stamps';
import { Volume } from '../../services/fs/volume/volume';

const CLUSTER = 0x8000;

/** A card beside a folder that the guest must never reach. */
function card({ size = 2 ** 30, overlay = '' } = {}) {
  const base = scratchFolder();
  const [folder, outside] = [`${base}/sd`, `${base}/outside`];
  host.mkdirSync(folder);
  host.mkdirSync(outside);
  host.writeFileSync(`${outside}/secret`, 'secret');
  const clock = { now: 1000 };
  const volume = new Volume({
    folder,
    format: EXFAT,
    size,
    timeStamps: new TimeStamps(1000, () => clock.now),
    overlay: overlay ? { path: overlay.split('/'), hostPath: `${outside}/secret` } : undefined,
  });
  return { fs: new FileSystem({ volume }), folder, outside, clock };
}

describe('paths', () => {
  test.each([
    ['', 'InvalidPathFormat'],
    ['a', 'InvalidPathFormat'],
    ['/\uFFFD', 'InvalidPathFormat'],
    ['/../a', 'DirectoryUnobtainable'],
    ['/a/../../a', 'DirectoryUnobtainable'],
    ...[...':*?<>|\\"\n'].map((character) => [`/a${character}b`, 'InvalidCharacter']),
    [`/${'a'.repeat(256)}`, 'TooLongPath'],
    ['/a'.repeat(0x181), 'TooLongPath'],
    ['/no/a', 'PathNotFound'],
    ['/', 'PathAlreadyExists'],
    [`/${'a'.repeat(255)}`, 'success'],
    ['//no/.././a/', 'success'],
  ])('creating %j gives %s', (path, expected) => {
    expect(outcome(() => card().fs.createFile({ path, size: 0 }))).toBe(expected);
  });

  test('case is kept but does not count', () => {
    const { fs, folder } = card();
    fs.createDirectory({ path: '/Äpfel' });
    write(fs, '/äPFEL/Read.me', 'text');
    expect(read(fs, '/ÄPFEL/READ.ME')).toBe('text');
    expect(outcome(() => fs.createFile({ path: '/Äpfel/read.me', size: 0 }))).toBe('PathAlreadyExists');
    fs.renameFile({ from: '/äpfel/read.me', to: '/äpfel/README' });
    fs.renameFile({ from: '/äpfel/readme', to: '/äpfel/ReadMe' });
    expect(host.readdirSync(`${folder}/Äpfel`)).toEqual(['ReadMe']);
    expect(outcome(() => read(fs, '/äpfel/read.me'))).toBe('PathNotFound');
  });

  test('links lead nowhere, and are never replaced or followed by a deletion', () => {
    const { fs, folder, outside } = card();
    fs.createDirectory({ path: '/d' });
    write(fs, '/f', '');
    host.symlinkSync(outside, `${folder}/d/out`);
    host.symlinkSync(`${outside}/secret`, `${folder}/file`);
    host.symlinkSync(`${outside}/new`, `${folder}/dangling`);
    expect([list(fs), list(fs, '/d')]).toEqual([['d', 'f'], []]);
    for (const path of ['/file', '/FILE', '/d/out/secret', '/D/OUT/secret']) {
      expect(outcome(() => read(fs, path))).toBe('PathNotFound');
    }
    expect(outcome(() => write(fs, '/d/out/new', ''))).toBe('PathNotFound');
    expect(outcome(() => write(fs, '/dangling', ''))).toBe('PathAlreadyExists');
    expect(outcome(() => fs.renameFile({ from: '/f', to: '/file' }))).toBe('PathAlreadyExists');
    expect(outcome(() => fs.deleteDirectoryRecursively({ path: '/d' }))).toBe('DirectoryNotEmpty');
    expect(host.readdirSync(outside)).toEqual(['secret']);
  });

  test('a write does not reach the other names of a hard link', () => {
    const { fs, folder, outside } = card();
    host.linkSync(`${outside}/secret`, `${folder}/linked`);
    const file = open(fs, '/linked', OpenMode.Write);
    file.write(0, 'S');
    file.close();
    expect([read(fs, '/linked'), host.readFileSync(`${outside}/secret`, 'utf8')]).toEqual(['Secret', 'secret']);
    expect(host.readdirSync(folder)).toEqual(['linked']);
  });
});

describe('files', () => {
  test('open modes', () => {
    const { fs } = card();
    write(fs, '/f', '1234');
    for (const mode of [0, OpenMode.AllowAppend, 9])
      expect(outcome(() => open(fs, '/f', mode))).toBe('InvalidOpenMode');
    const reader = open(fs, '/f');
    expect([reader.read(2), reader.read(4)]).toEqual(['34', '']);
    expect(outcome(() => reader.read(5))).toBe('OutOfRange');
    expect(outcome(() => reader.read(-1))).toBe('InvalidOffset');
    expect(outcome(() => reader.write(0, 'x'))).toBe('WriteNotPermitted');
    expect(outcome(() => reader.setSize(0))).toBe('WriteNotPermitted');
    reader.close();
    const writer = open(fs, '/f', OpenMode.Write);
    expect(outcome(() => writer.read())).toBe('ReadNotPermitted');
    expect(outcome(() => writer.write(3, 'xy'))).toBe('FileExtensionWithoutOpenModeAllowAppend');
    writer.setSize(6);
    writer.write(3, 'xy');
    writer.close();
    expect(read(fs, '/f')).toBe('123xy\0');
  });

  test('what is open stays where it is', () => {
    const { fs } = card();
    fs.createDirectory({ path: '/d' });
    write(fs, '/d/f', '');
    write(fs, '/d/f2', '');
    const reader = open(fs, '/D/F');
    const attempts = [
      () => open(fs, '/d/f', OpenMode.Write).close(),
      () => fs.renameFile({ from: '/d/f', to: '/d/g' }),
      () => fs.deleteFile({ path: '/d/f' }),
      () => fs.renameDirectory({ from: '/d', to: '/e' }),
      () => fs.cleanDirectoryRecursively({ path: '/' }),
      () => fs.deleteDirectoryRecursively({ path: '/d' }),
    ];
    expect(attempts.map(outcome)).toEqual(attempts.map(() => 'TargetLocked'));
    expect([read(fs, '/d/f'), ...list(fs, '/d')]).toEqual(['', 'f', 'f2']);
    reader.close();
    const writer = open(fs, '/d/f', OpenMode.Write);
    expect(outcome(() => open(fs, '/d/f'))).toBe('TargetLocked');
    fs.deleteFile({ path: '/d/f2' });
    writer.close();
    fs.cleanDirectoryRecursively({ path: '/' });
    expect(list(fs)).toEqual([]);
  });

  test('only so many can be open', () => {
    const { fs } = card();
    write(fs, '/f', '');
    const files = Array.from({ length: 512 }, () => open(fs, '/f'));
    expect(outcome(() => open(fs, '/f'))).toBe('OpenCountLimit');
    files.forEach((file) => file.close());
    expect(outcome(() => read(fs, '/f'))).toBe('success');
  });

  test('time stamps follow the guest clock', () => {
    const { fs, folder, clock } = card();
    const stamp = (path: string) => fs.getFileTimeStampRaw({ path }).timeStamp;
    host.writeFileSync(`${folder}/old`, '');
    clock.now = 1005;
    write(fs, '/new', '');
    clock.now = 1009;
    write(fs, '/new', 'x');
    fs.renameFile({ from: '/new', to: '/moved' });
    expect(stamp('/old')).toMatchObject({ created: 1000, modified: 1000 });
    expect(stamp('/moved')).toMatchObject({ created: 1005, modified: 1009 });
  });
});

test('directories', () => {
  const { fs } = card();
  for (const path of ['/b', '/b/c', '/Z']) fs.createDirectory({ path });
  for (const path of ['/y', '/a']) write(fs, path, '');
  expect(list(fs)).toEqual(['Z', 'a', 'b', 'y']);
  expect(list(fs, '/', OpenDirectoryMode.Files)).toEqual(['a', 'y']);
  expect(outcome(() => list(fs, '/', 0))).toBe('InvalidOpenMode');
  expect(outcome(() => list(fs, '/a'))).toBe('PathNotFound');
  expect(outcome(() => fs.deleteFile({ path: '/Z' }))).toBe('PathNotFound');
  expect(outcome(() => fs.deleteDirectory({ path: '/b' }))).toBe('DirectoryNotEmpty');
  expect(outcome(() => fs.deleteDirectoryRecursively({ path: '/' }))).toBe('DirectoryNotDeletable');
  expect(outcome(() => fs.renameDirectory({ from: '/b', to: '/B/c/d' }))).toBe('DirectoryNotRenamable');
  expect(outcome(() => fs.renameDirectory({ from: '/b', to: '/z' }))).toBe('PathAlreadyExists');
  expect(outcome(() => fs.renameFile({ from: '/a', to: '/y' }))).toBe('PathAlreadyExists');
});

test('a full card refuses to grow, and loses nothing', () => {
  const { fs, folder } = card({ size: 4 * CLUSTER });
  const free = () => fs.getFreeSpaceSize({ path: '/' }).size / CLUSTER;
  host.writeFileSync(`${folder}/old`, Buffer.alloc(CLUSTER + 1));
  write(fs, '/f', 'kept');
  expect(free()).toBe(1);
  const file = open(fs, '/f', OpenMode.Write | OpenMode.AllowAppend);
  for (const grow of [
    () => file.write(2 * CLUSTER, 'x'),
    () => file.setSize(2 ** 62),
    () => fs.createFile({ path: '/g', size: CLUSTER + 1 }),
  ]) {
    expect(outcome(grow)).toBe('NotEnoughFreeSpaceSdCard');
  }
  file.close();
  expect([read(fs, '/f'), ...list(fs)]).toEqual(['kept', 'f', 'old']);
  fs.deleteFile({ path: '/old' });
  expect(free()).toBe(3);
});

describe('the overlay', () => {
  test('is found and listed, and cannot be changed', () => {
    const { fs, folder } = card({ overlay: 'switch/game/App.nro' });
    expect([list(fs), list(fs, '/SWITCH'), list(fs, '/switch/game')]).toEqual([['switch'], ['game'], ['App.nro']]);
    expect(read(fs, '/switch/game/app.NRO')).toBe('secret');
    expect(outcome(() => write(fs, '/switch/game/app.nro', ''))).toBe('TargetLocked');
    expect(outcome(() => fs.deleteDirectoryRecursively({ path: '/switch' }))).toBe('TargetLocked');
    expect(host.readdirSync(folder)).toEqual([]);
    write(fs, '/Switch/Game/config', 'x');
    expect(list(fs, '/switch/game')).toEqual(['App.nro', 'config']);
    expect(host.readdirSync(`${folder}/switch/game`)).toEqual(['config']);
  });

  test('does not open a way through a link on its path', () => {
    const { fs, folder, outside } = card({ overlay: 'switch/app.nro' });
    host.symlinkSync(outside, `${folder}/switch`);
    expect(list(fs, '/switch')).toEqual(['app.nro']);
    expect(outcome(() => write(fs, '/switch/new', ''))).toBe('PathAlreadyExists');
    expect(host.readdirSync(outside)).toEqual(['secret']);
  });
});

test('after any operations, names are unique but for case, and the counted space is the measured space', () => {
  const path = fc
    .array(fc.constantFrom('a', 'A', 'b', '..', '.'), { maxLength: 3 })
    .map((names) => `/${names.join('/')}`);
  const method = fc.constantFrom(
    ...(['createFile', 'createDirectory', 'deleteFile', 'deleteDirectory', 'renameFile', 'renameDirectory'] as const),
    ...(['deleteDirectoryRecursively', 'cleanDirectoryRecursively'] as const),
  );
  const step = fc.record({ method, path, from: path, to: path, size: fc.nat(3 * CLUSTER) });
  const property = fc.property(fc.array(step, { minLength: 60, maxLength: 60 }), (steps) => {
    const size = 8 * CLUSTER;
    const { fs, folder, outside } = card({ size });
    for (const input of steps) outcome(() => fs[input.method](input));
    const names = host.readdirSync(folder, { recursive: true }).map((name) => String(name).toUpperCase());
    expect(new Set(names).size).toBe(names.length);
    expect(fs.getFreeSpaceSize({ path: '/' }).size).toBe(new Volume({ folder, format: EXFAT, size }).freeSpace);
    expect(host.readdirSync(`${outside}/..`).sort()).toEqual(['outside', 'sd']);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
