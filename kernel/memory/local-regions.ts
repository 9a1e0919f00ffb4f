import { PAGE_SIZE, Permission, State } from '#horizon/svc/memory';
import type { PageTable } from './page-table';

export const LOCAL_REGION_SIZE = 0x200;

/** The small regions that each thread has for itself, eight to a page. */
export class LocalRegions {
  private readonly free: number[] = [];

  constructor(private readonly table: PageTable) {}

  /** Returns the address of a zero-filled one. */
  take(): number {
    const address = this.free.shift() ?? this.addPage();
    this.bytesOf(address).fill(0);
    return address;
  }

  giveBack(address: number): void {
    this.free.push(address);
    this.free.sort((a, b) => a - b);
  }

  /** A window on a region, which no SVC can unmap or protect. */
  bytesOf(address: number): Uint8Array {
    return this.table.physical.bytes({ offset: this.table.physicalOf(address), size: LOCAL_REGION_SIZE });
  }

  private addPage(): number {
    const page = this.table.findFree(PAGE_SIZE, State.ThreadLocal);
    this.table.allocate(page, PAGE_SIZE, State.ThreadLocal, Permission.ReadWrite);
    for (let at = LOCAL_REGION_SIZE; at < PAGE_SIZE; at += LOCAL_REGION_SIZE) this.free.push(page + at);
    return page;
  }
}
