import { decodeText } from '#horizon/binary/codec';
import { NO_BYTES } from '#horizon/ipc/message';
import type { Result } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { Permission } from '#horizon/svc/memory';
import { ANY_ATTRIBUTE, type PageTable, type Requirement } from './page-table';

const READABLE: Requirement = { access: Permission.Read, ignored: ANY_ATTRIBUTE };
const WRITABLE: Requirement = { access: Permission.ReadWrite, ignored: ANY_ATTRIBUTE };

/** A process's memory with the process's own rights. An access that would fault throws a result, and does nothing. */
export class UserMemory {
  constructor(private readonly table: PageTable) {}

  canRead(address: number, size: number): boolean {
    return this.table.allows(address, size, READABLE);
  }

  canWrite(address: number, size: number): boolean {
    return this.table.allows(address, size, WRITABLE);
  }

  read(address: number, size: number, fault: Result = KernelResult.InvalidPointer): Uint8Array {
    if (size === 0) return NO_BYTES;
    if (!this.canRead(address, size)) throw fault;
    return this.table.physical.read(this.table.pagesOf(address, size));
  }

  write(address: number, data: Uint8Array, fault: Result = KernelResult.InvalidPointer): void {
    if (data.length === 0) return;
    if (!this.canWrite(address, data.length)) throw fault;
    this.table.physical.write(this.table.pagesOf(address, data.length), data);
  }

  /** Of an aligned word, as the synchronisation SVCs use them. */
  readWord(address: number): number {
    if (!this.canRead(address, 4)) throw KernelResult.InvalidCurrentMemory;
    return this.table.physical.view.getUint32(this.table.physicalOf(address), true);
  }

  /** Returns whether it could. */
  writeWord(address: number, value: number): boolean {
    if (!this.canWrite(address, 4)) return false;
    this.table.physical.view.setUint32(this.table.physicalOf(address), value, true);
    return true;
  }

  /** Throws OutOfRange if there is no terminator within the limit. */
  readString(address: number, limit: number): string {
    for (let length = 0; length < limit; length++) {
      if (this.read(address + length, 1)[0] === 0) return decodeText(this.read(address, length));
    }
    throw KernelResult.OutOfRange;
  }
}
