// Memory that the processes of one host share, and the doorbell at its start (native/doorbell.h).
import { closeSync, openSync, rmSync } from 'node:fs';
import { loadAddon } from './installation';

interface Addon {
  createMemoryFile(name: string): number;
  mapShared(fd: number, size: number): ArrayBuffer;
  discard(fd: number, offset: number, size: number): void;
  stateOf(buffer: ArrayBuffer): number;
  change(buffer: ArrayBuffer, from: number, to: number): boolean;
  awaitChange(buffer: ArrayBuffer, from: number, limitMs: number, keepsVigil: boolean): number;
}

const addon = loadAddon('shared-memory') as Addon;

/** Memory that other processes of this host and user can map, and that takes no room until it is touched. */
export class SharedFile {
  readonly buffer: ArrayBuffer;
  readonly path: string;
  private readonly fd: number;

  /** Without a folder, the file has no name but its link in /proc, and cannot outlive its users. */
  constructor(name: string, size: number, folder?: string) {
    if (folder) {
      this.path = `${folder}/${name}`;
      rmSync(this.path, { force: true });
      this.fd = openSync(this.path, 'wx+', 0o600);
    } else {
      this.fd = addon.createMemoryFile(name);
      this.path = `/proc/${process.pid}/fd/${this.fd}`;
    }
    this.buffer = addon.mapShared(this.fd, size);
  }

  /** Zeroes a range, and gives its memory back to the host. */
  discard(offset: number, size: number): void {
    addon.discard(this.fd, offset, size);
  }
}

/** Maps another process's file, until the buffer is garbage. */
export function mapSharedFile(path: string, size: number): ArrayBuffer {
  const fd = openSync(path, 'r+');
  try {
    return addon.mapShared(fd, size);
  } finally {
    closeSync(fd);
  }
}

export const DOORBELL_SIZE = 8;

/** A state that two processes change in turn. It starts as 0. */
export class Doorbell {
  /** A vigil is for a peer that has a core of its own: the waiter keeps looking for a while before it sleeps. */
  constructor(
    private readonly buffer: ArrayBuffer,
    private readonly keepsVigil = false,
  ) {}

  get state(): number {
    return addon.stateOf(this.buffer);
  }

  /** Returns false, and does nothing, if the state is not `from`. */
  change(from: number, to: number): boolean {
    return addon.change(this.buffer, from, to);
  }

  /** Blocks the event loop. Returns whether the state has changed within the limit. */
  awaitChange(from: number, limitMs: number): boolean {
    return addon.awaitChange(this.buffer, from, limitMs, this.keepsVigil) !== from;
  }
}
