import { openSync, rmSync } from 'node:fs';
import { loadAddon } from '#mesh/installation';

interface KernelAddon {
  createMemoryFile(name: string): number;
  mapShared(fd: number, size: number): ArrayBuffer;
  discard(fd: number, offset: number, size: number): void;
  callCpu(mailbox: ArrayBuffer): boolean;
  awaitCpu(mailbox: ArrayBuffer): boolean;
}

export const addon = loadAddon('kernel') as KernelAddon;

/** Memory that other processes of this host and user can map, and that takes no room until it is touched. */
export class SharedFile {
  readonly buffer: ArrayBuffer;
  readonly path: string;
  private readonly fd: number;

  constructor(name: string, size: number) {
    // Cores in other containers cannot see this process in /proc, and share a tmpfs with it instead.
    const folder = process.env.ATOLL_MEMORY_FOLDER;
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
