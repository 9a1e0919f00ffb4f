// Changes and commits the first save of a folder, and meets a mishap at the nth call that changes the host's files.
import host from 'node:fs';
import type { Result } from '#horizon/result';
import { OpenMode } from '#horizon/sysmodules/fs/file-system';
import { FileSystem } from '../../services/fs/file-system';
import { SaveDataStore } from '../../services/fs/save-data/store';

const [folder = '', mishap, step] = process.argv.slice(2);
const allocating = ['mkdirSync', 'copyFileSync', 'linkSync', 'renameSync', 'writeFileSync', 'writeSync'];
let remaining = Number(step);

const functions = host as unknown as Record<string, (...parameters: unknown[]) => unknown>;
for (const name of mishap === 'kill -9' ? [...allocating, 'rmSync'] : allocating) {
  const original = functions[name]!;
  functions[name] = (...parameters) => {
    // A disk that has become full stays full.
    if (--remaining > 0) return original(...parameters);
    if (mishap === 'kill -9') process.kill(process.pid, 'SIGKILL');
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC', syscall: name });
  };
}

function changeAndCommit(): string {
  const store = new SaveDataStore({ folder, now: () => 0, warn: console.error });
  const fs = new FileSystem(store.mount(store.list()[0]!, false));
  fs.deleteFile({ path: '/deleted' });
  fs.createFile({ path: '/added', size: 3 });
  for (const path of ['/changed', '/added']) {
    const { file } = fs.openFile({ path, mode: OpenMode.Write });
    file.write({ offset: 0, size: 3, data: Buffer.from('new') });
    file.dispose?.();
  }
  fs.commit();
  return remaining > 0 ? 'undisturbed' : 'committed';
}

let report: string;
try {
  report = changeAndCommit();
} catch (thrown) {
  report = (thrown as Result).display;
}
remaining = Infinity;
process.stdout.write(report);
