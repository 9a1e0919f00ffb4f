// Folders of the farm that have been fetched to this machine. They are only ever read.
import { rmSync } from 'node:fs';
import path from 'node:path';
import { Content } from '#proto/farm';
import { hashOf } from './pieces';
import type { Unpacker } from './unpack';

interface Entry {
  ready: Promise<unknown>;
  size: number;
  usedAtMs: number;
}

export class Shelf {
  /** By their paths. */
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly root: string) {}

  async folder(content: Content, unpacker: Unpacker): Promise<string> {
    const folder = path.join(this.root, hashOf(Content.encode(content).finish()));
    const entry = this.entries.get(folder) ?? this.fetch(folder, unpacker.folder(content, folder));
    entry.usedAtMs = performance.now();
    await entry.ready;
    return folder;
  }

  /** Removes those that have gone unused for longest, and none that was asked for since then, by `performance.now`. */
  trim(maxSize: number, sparedSinceMs: number): void {
    let total = [...this.entries.values()].reduce((sum, { size }) => sum + size, 0);
    if (total <= maxSize) return;
    for (const [folder, { size, usedAtMs }] of [...this.entries].sort(([, a], [, b]) => a.usedAtMs - b.usedAtMs)) {
      if (total <= maxSize || usedAtMs >= sparedSinceMs) return;
      total -= size;
      this.remove(folder);
    }
  }

  private fetch(folder: string, unpacking: Promise<number>): Entry {
    const entry = { ready: unpacking, size: 0, usedAtMs: 0 };
    this.entries.set(folder, entry);
    unpacking.then(
      (size) => (entry.size = size),
      () => this.remove(folder),
    );
    return entry;
  }

  private remove(folder: string): void {
    this.entries.delete(folder);
    rmSync(folder, { recursive: true, force: true });
  }
}
