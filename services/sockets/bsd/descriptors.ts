import { Errno } from '#horizon/sysmodules/sockets/errno';
import type { Descriptor } from '../stack/descriptor';

const MAX_PER_CLIENT = 128;
const MAX_DESCRIPTORS = 1024;

interface Entry {
  descriptor: Descriptor;
  owner: object;
}

/** One numbering for all clients, as on the console: that is how a guest names a socket to ssl. */
export class Descriptors {
  private readonly entries = new Map<number, Entry>();

  /** Throws unless `owner` may have one more. */
  checkRoom(owner: object): void {
    if (this.entries.size >= MAX_DESCRIPTORS || this.ownedBy(owner).length >= MAX_PER_CLIENT) throw Errno.EMFILE;
  }

  add(descriptor: Descriptor, owner: object): number {
    let fd = 0;
    while (this.entries.has(fd)) fd++;
    this.entries.set(fd, { descriptor, owner });
    return fd;
  }

  find(fd: number): Entry | undefined {
    return this.entries.get(fd);
  }

  ownedBy(owner: object): number[] {
    return [...this.entries].filter(([, entry]) => entry.owner === owner).map(([fd]) => fd);
  }

  isLastReference(fd: number): boolean {
    const descriptor = this.entries.get(fd)?.descriptor;
    return [...this.entries.values()].filter((entry) => entry.descriptor === descriptor).length === 1;
  }

  remove(fd: number): void {
    if (this.isLastReference(fd)) this.entries.get(fd)?.descriptor.close();
    this.entries.delete(fd);
  }
}
