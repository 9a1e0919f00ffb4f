import { loadAddon } from '#mesh/installation';

interface KernelAddon {
  createSharedFile(name: string, size: number): { fd: number; buffer: ArrayBuffer };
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
    ({ fd: this.fd, buffer: this.buffer } = addon.createSharedFile(name, size));
    this.path = `/proc/${process.pid}/fd/${this.fd}`;
  }

  /** Zeroes a range, and gives its memory back to the host. */
  discard(offset: number, size: number): void {
    addon.discard(this.fd, offset, size);
  }
}
