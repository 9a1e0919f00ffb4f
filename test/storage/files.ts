// Whole-file helpers for tests that call fs's handlers directly.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Result } from '#horizon/result';
import { OpenDirectoryMode, OpenMode } from '#horizon/sysmodules/fs/file-system';
import type { FileSystem } from '../../services/fs/file-system';

export function scratchFolder(): string {
  const folder = mkdtempSync(path.join(tmpdir(), 'atoll-storage-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The name of the result that the work fails with, or 'success'. */
export function outcome(work: () => unknown): string {
  try {
    work();
    return 'success';
  } catch (thrown) {
    if (!(thrown instanceof Result)) throw thrown;
    return thrown.name!.replace('fs.', '');
  }
}

export function open(fs: FileSystem, path: string, mode: number = OpenMode.Read) {
  const { file } = fs.openFile({ path, mode });
  return {
    write: (offset: number, text: string) => file.write({ offset, size: text.length, data: Buffer.from(text) }),
    read(offset = 0, size = 0x1000) {
      const { data } = file.read({ offset, size, dataCapacity: size }) as { data: Uint8Array };
      return Buffer.from(data).toString();
    },
    setSize: (size: number) => file.setSize({ size }),
    close: () => file.dispose!(),
  };
}

export function write(fs: FileSystem, path: string, text: string): void {
  if (outcome(() => fs.getEntryType({ path })) !== 'success') fs.createFile({ path, size: 0 });
  const file = open(fs, path, OpenMode.Write | OpenMode.AllowAppend);
  try {
    file.setSize(0);
    file.write(0, text);
  } finally {
    file.close();
  }
}

export function read(fs: FileSystem, path: string): string {
  const file = open(fs, path);
  const text = file.read();
  file.close();
  return text;
}

export function list(fs: FileSystem, path = '/', mode = OpenDirectoryMode.Directories | OpenDirectoryMode.Files) {
  const { directory } = fs.openDirectory({ path, mode });
  const { entries } = directory.read({ entriesCapacity: 100 }) as { entries: { name: string }[] };
  directory.dispose!();
  return entries.map(({ name }) => name);
}
