// The kernel objects that stand for some pages. Each holds a reference to them.
import { KernelResult } from '#horizon/results/kernel';
import { ANY_PERMISSION, Attribute, PAGE_SIZE, Permission, State, StateFlag } from '#horizon/svc/memory';
import { countDevice, lock, unlock } from '../memory/aliases';
import { sizeOf, slicePages, type Pages, type PhysicalMemory } from '../memory/physical';
import { KernelObject } from './object';
import type { Process } from './process';
import { Resource } from './resource-limit';

const LARGE_PAGE_SIZES = [2 << 20, 64 << 10];

export abstract class MemoryObject extends KernelObject {
  readonly size: number;

  /** Takes over a reference to the pages. */
  constructor(
    protected readonly physical: PhysicalMemory,
    readonly pages: Pages,
  ) {
    super();
    this.size = sizeOf(pages);
  }

  /** For sysmodules, which may use what a guest has granted and no more. */
  read(offset: number, size: number): Uint8Array {
    if (offset + size > this.size) throw KernelResult.InvalidCurrentMemory;
    return this.physical.read(slicePages(this.pages, offset, size));
  }

  write(offset: number, data: Uint8Array): void {
    if (offset + data.length <= this.size) this.physical.write(slicePages(this.pages, offset, data.length), data);
  }

  protected override destroy(): void {
    this.physical.release(this.pages);
  }
}

export class SharedMemory extends MemoryObject {
  readonly description = 'shared memory';

  constructor(
    physical: PhysicalMemory,
    size: number,
    private readonly remotePermission: number,
    private readonly creator?: { process: Process; permission: number },
  ) {
    super(physical, physical.allocate(size));
  }

  map(process: Process, address: number, size: number, permission: number): void {
    if (size !== this.size) throw KernelResult.InvalidSize;
    const allowed = process === this.creator?.process ? this.creator.permission : this.remotePermission;
    if (allowed !== ANY_PERMISSION && allowed !== permission) throw KernelResult.InvalidNewMemoryPermission;
    process.pageTable.map(address, this.pages, State.Shared, permission);
    process.hold(this);
  }

  unmap(process: Process, address: number, size: number): void {
    if (size !== this.size) throw KernelResult.InvalidSize;
    process.pageTable.unmapPages(address, this.pages, State.Shared);
    process.letGo(this);
  }

  protected override destroy(): void {
    super.destroy();
    this.creator?.process.limit.release(Resource.Memory, this.size);
  }
}

/** Memory that stays mapped in its owner, who has it back when the object goes. */
abstract class BorrowedMemory extends MemoryObject {
  constructor(
    readonly owner: Process,
    readonly address: number,
    pages: Pages,
  ) {
    super(owner.pageTable.physical, pages);
    this.physical.retain(pages);
    owner.open();
  }

  protected abstract giveBack(): void;

  protected override destroy(): void {
    this.giveBack();
    super.destroy();
    this.owner.close();
  }
}

export class TransferMemory extends BorrowedMemory {
  readonly description = 'transfer memory';
  private isMapped = false;

  constructor(
    owner: Process,
    address: number,
    size: number,
    private readonly ownerPermission: number,
  ) {
    super(owner, address, lock(owner.pageTable, address, size, { flags: StateFlag.CanTransfer }, ownerPermission));
  }

  /** The offset within a large page at which it is best mapped. */
  get hint(): number {
    const pageSize = LARGE_PAGE_SIZES.find((size) => this.size >= size) ?? 1;
    return this.address % pageSize;
  }

  private get mappedState(): number {
    return this.ownerPermission === Permission.None ? State.Transferred : State.SharedTransferred;
  }

  map(process: Process, address: number, size: number, ownerPermission: number): void {
    if (size !== this.size) throw KernelResult.InvalidSize;
    if (ownerPermission !== this.ownerPermission || this.isMapped) throw KernelResult.InvalidState;
    process.pageTable.map(address, this.pages, this.mappedState, Permission.ReadWrite);
    this.isMapped = true;
  }

  unmap(process: Process, address: number, size: number): void {
    if (size !== this.size) throw KernelResult.InvalidSize;
    process.pageTable.unmapPages(address, this.pages, this.mappedState);
    this.isMapped = false;
  }

  protected giveBack(): void {
    // As on the console, memory that is still mapped elsewhere is lost to its owner.
    if (!this.isMapped) unlock(this.owner.pageTable, this.address, this.size);
    this.owner.limit.release(Resource.TransferMemories);
  }
}

/** Pages that are written through one mapping and executed through another. */
export class CodeMemory extends BorrowedMemory {
  readonly description = 'code memory';
  private readonly mappedStates = new Set<number>();

  constructor(owner: Process, address: number, size: number) {
    super(owner, address, lock(owner.pageTable, address, size, { flags: StateFlag.CanCodeMemory }, Permission.None));
    for (const range of this.pages) this.physical.bytes(range).fill(0xff);
  }

  map(process: Process, address: number, size: number, state: number, permission: number): void {
    if (size !== this.size) throw KernelResult.InvalidSize;
    if (this.mappedStates.has(state)) throw KernelResult.InvalidState;
    process.pageTable.map(address, this.pages, state, permission);
    this.mappedStates.add(state);
  }

  unmap(process: Process, address: number, size: number, state: number): void {
    if (size !== this.size) throw KernelResult.InvalidSize;
    process.pageTable.unmapPages(address, this.pages, state);
    this.mappedStates.delete(state);
  }

  protected giveBack(): void {
    if (this.mappedStates.size === 0) unlock(this.owner.pageTable, this.address, this.size);
  }
}

/** Memory that a sysmodule uses as the console's would through a device. It need not be whole pages. */
export class PinnedMemory extends BorrowedMemory {
  readonly description = 'pinned memory';

  constructor(owner: Process, address: number, size: number) {
    const table = owner.pageTable;
    const ignored = Attribute.Uncached | Attribute.DeviceShared | Attribute.PermissionLocked;
    table.check(address, size, { flags: StateFlag.CanDeviceMap, access: Permission.Read, ignored });
    table.checkRoom();
    super(owner, address, table.pagesOf(address, size));
    this.count(1);
  }

  protected giveBack(): void {
    this.count(-1);
  }

  private count(change: 1 | -1): void {
    const start = this.address - (this.address % PAGE_SIZE);
    const end = Math.ceil((this.address + this.size) / PAGE_SIZE) * PAGE_SIZE;
    countDevice(this.owner.pageTable, start, end - start, change);
  }
}
