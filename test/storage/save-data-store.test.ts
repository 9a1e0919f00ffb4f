import { spawnSync } from 'node:child_process';
import * as host from 'node:fs';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { OpenMode } from '#horizon/sysmodules/fs/file-system';
import { SaveDataSpace, SaveDataType } from '#horizon/sysmodules/fs/save-data';
import { list, open, outcome, read, scratchFolder, write } from './files';
import { FileSystem } from '../../services/fs/file-system';
import { SaveDataStore } from '../../services/fs/save-data/store';

const BLOCK = 0x4000;
const attribute = { applicationId: 7n, uid: 9n, systemId: 0n, type: SaveDataType.Account, rank: 0, index: 0 };
const creation = { dataSize: 4 * BLOCK, journalSize: BLOCK, ownerId: 7n, flags: 0, space: SaveDataSpace.User };

function boot(folder = scratchFolder()) {
  const warnings: string[] = [];
  const store = new SaveDataStore({ folder, now: () => 1234, warn: (message) => warnings.push(message) });
  const mount = (isReadOnly = false) => new FileSystem(store.mount(store.list()[0]!, isReadOnly));
  return { folder, store, mount, warnings };
}

function withSave() {
  const console = boot();
  console.store.create(attribute, creation);
  const fs = console.mount();
  write(fs, '/changed', 'old');
  write(fs, '/deleted', 'old');
  fs.commit();
  fs.dispose();
  return console;
}

function contents(fs: FileSystem): string {
  const text = list(fs).map((name) => `${name}=${read(fs, `/${name}`)}`);
  fs.dispose();
  return text.join(' ');
}

const OLD = 'changed=old deleted=old';
const NEW = 'added=new changed=new';

test('what is not committed is dropped, also after a commit in the same mount', () => {
  const { mount, folder } = withSave();
  const fs = mount();
  write(fs, '/changed', 'new');
  fs.commit();
  write(fs, '/changed', 'lost');
  fs.deleteFile({ path: '/deleted' });
  fs.dispose();
  expect(contents(boot(folder).mount())).toBe('changed=new deleted=old');
  expect(host.readdirSync(`${folder}/0000000000000001`)).toEqual(['commit-2', 'save.json']);
});

test('a save has one user at a time, until its last file is closed', () => {
  const { mount, store } = withSave();
  const fs = mount();
  const file = open(fs, '/changed', OpenMode.Write);
  expect(outcome(() => fs.commit())).toBe('WriteModeFileNotClosed');
  fs.dispose();
  const save = store.list()[0]!;
  const attempts = [() => mount(true), () => store.delete(save), () => store.extend(save, 9 * BLOCK, BLOCK)];
  expect(attempts.map(outcome)).toEqual(['TargetLocked', 'TargetLocked', 'TargetLocked']);
  file.close();
  store.delete(save);
  expect(store.list()).toEqual([]);
});

test('names, size and read-only mounts', () => {
  const { mount, store } = withSave();
  const fs = mount();
  expect(outcome(() => read(fs, '/CHANGED'))).toBe('PathNotFound');
  expect(outcome(() => write(fs, `/${'a'.repeat(65)}`, ''))).toBe('TooLongPath');
  expect(outcome(() => fs.createFile({ path: '/big', size: 3 * BLOCK }))).toBe('NotEnoughFreeSpace');
  fs.dispose();
  expect(outcome(() => store.create(attribute, creation))).toBe('PathAlreadyExists');
  expect(outcome(() => store.extend(store.list()[0]!, BLOCK, BLOCK))).toBe('ExtensionSizeInvalid');
  expect(outcome(() => store.extend(store.list()[0]!, 2 ** 62, BLOCK))).toBe('NotEnoughFreeSpace');
  store.extend(store.list()[0]!, 9 * BLOCK, BLOCK);
  const readOnly = mount(true);
  expect(readOnly.getFreeSpaceSize({ path: '/' }).size).toBe(7 * BLOCK);
  expect(outcome(() => readOnly.deleteFile({ path: '/deleted' }))).toBe('UnsupportedWriteForReadOnlyFileSystem');
  expect(outcome(() => open(readOnly, '/changed', OpenMode.Write))).toBe('InvalidOpenMode');
});

test('temporary storage needs no commit, and is gone after a restart', () => {
  const { store, mount, folder } = boot();
  store.create({ ...attribute, type: SaveDataType.Temporary }, { ...creation, space: SaveDataSpace.Temporary });
  const fs = mount();
  write(fs, '/f', 'x');
  fs.dispose();
  expect(contents(mount())).toBe('f=x');
  expect(boot(folder).store.list()).toEqual([]);
});

test('a record of another version is named, and left alone', () => {
  const { store, folder, warnings } = withSave();
  const file = `${folder}/0000000000000001/save.json`;
  const newer = host.readFileSync(file, 'utf8').replace('"version": 1', '"version": 2');
  host.writeFileSync(file, newer);
  expect(outcome(() => store.create(attribute, creation))).toBe('SaveDataCorrupted');
  expect(warnings).toEqual([`${file} has version 2, and this Atoll reads version 1`]);
  expect(host.readFileSync(file, 'utf8')).toBe(newer);
});

describe.each(['kill -9', 'a full disk'])('a commit that meets %s at any one of its steps', (mishap) => {
  test('leaves the old save or the new, and says truly which', () => {
    const script = `${scratchFolder()}/commit.cjs`;
    buildSync({ entryPoints: ['test/storage/interrupted-commit.ts'], outfile: script, bundle: true, platform: 'node' });
    const seen: string[] = [];
    for (let step = 1, isDone = false; !isDone; step++) {
      const { folder } = withSave();
      const { signal, stdout, stderr } = spawnSync(process.execPath, [script, folder, mishap, String(step)]);
      expect(String(stderr)).toBe('');
      const found = contents(boot(folder).mount());
      isDone = String(stdout) === 'undisturbed';
      if (mishap === 'kill -9') expect(signal).toBe(isDone ? null : 'SIGKILL');
      else if (!isDone) expect(String(stdout)).toBe(found === OLD ? '2002-0030' : 'committed');
      seen.push(found);
    }
    expect(seen.filter((found, index) => found !== seen[index - 1])).toEqual([OLD, NEW]);
  });
});
