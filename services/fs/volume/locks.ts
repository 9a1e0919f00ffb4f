import { FsResult } from '#horizon/results/fs';
import type { Path } from '../path';
import type { Format } from './format';

interface Lock {
  key: string;
  isWriter: boolean;
}

const MAX_OPEN_ENTRIES = 512;

/** The files and directories of a volume that are open. A file has any number of readers, or one writer. */
export class Locks {
  private readonly held = new Set<Lock>();

  constructor(private readonly format: Format) {}

  get hasWriter(): boolean {
    return this.some(({ isWriter }) => isWriter);
  }

  /** Returns what releases the lock. */
  acquire(path: Path, isWriter: boolean): () => void {
    const key = this.keyOf(path);
    const conflicts = (other: Lock): boolean => other.key === key && (isWriter || other.isWriter);
    if (this.some(conflicts)) throw FsResult.TargetLocked;
    if (this.held.size >= MAX_OPEN_ENTRIES) throw FsResult.OpenCountLimit;
    const lock = { key, isWriter };
    this.held.add(lock);
    return () => void this.held.delete(lock);
  }

  /** Throws if the entry is open, or anything below it. */
  checkClosed(path: Path): void {
    const key = this.keyOf(path);
    if (this.some((lock) => lock.key.startsWith(key))) throw FsResult.TargetLocked;
  }

  checkContentsClosed(path: Path): void {
    const key = this.keyOf(path);
    if (this.some((lock) => lock.key !== key && lock.key.startsWith(key))) throw FsResult.TargetLocked;
  }

  /** The key of an entry starts with the keys of the directories above it. */
  keyOf(path: Path): string {
    return path.map((name) => `${this.format.fold(name)}/`).join('');
  }

  private some(test: (lock: Lock) => boolean): boolean {
    for (const lock of this.held) if (test(lock)) return true;
    return false;
  }
}
