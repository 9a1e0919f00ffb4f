// One address space: what each address is, and which physical memory it stands for.
//
// A mapping holds a reference to its pages. Every change of a mapping or a permission is passed on to cpu-core.
import { KernelResult } from '#horizon/results/kernel';
import { PAGE_SIZE, Permission, State } from '#horizon/svc/memory';
import type { CpuSpace } from '../cpu/cpu';
import { canContain, regionFor, type Layout, type Region } from './layout';
import { areSamePages, sizeOf, type Pages, type PhysicalMemory } from './physical';
import { RangeMap, type Span } from './range-map';
import { Translation } from './translation';

export interface Block {
  readonly state: number;
  readonly permission: number;
  readonly attribute: number;
  readonly deviceCount: number;
}

/** What every block of a range must be like. */
export interface Requirement {
  state?: number;
  /** StateFlags that must all be set. */
  flags?: number;
  permission?: number;
  /** Permissions that must be among the block's. */
  access?: number;
  /** The attributes, none by default, leaving aside those of `ignored`. */
  attribute?: number;
  ignored?: number;
}

export const ANY_ATTRIBUTE = 0xff;

const FREE: Block = { state: State.Free, permission: Permission.None, attribute: 0, deviceCount: 0 };
/** An application has as many on the console. It also keeps cpu-core within the host's limit on mappings. */
const MAX_BLOCKS = 20_000;
const GUARD_SIZE = 4 * PAGE_SIZE;

function areEqual(a: Block, b: Block): boolean {
  return (
    a.state === b.state &&
    a.permission === b.permission &&
    a.attribute === b.attribute &&
    a.deviceCount === b.deviceCount
  );
}

function meets(block: Block, requirement: Requirement): boolean {
  const { state = block.state, flags = 0, permission = block.permission, access = 0 } = requirement;
  return (
    block.state === state &&
    (block.state & flags) === flags &&
    block.permission === permission &&
    (block.permission & access) === access &&
    (block.attribute & ~(requirement.ignored ?? 0)) === (requirement.attribute ?? 0)
  );
}

export class PageTable {
  private readonly blocks: RangeMap<Block>;
  private readonly translation: Translation;

  constructor(
    readonly layout: Layout,
    readonly physical: PhysicalMemory,
    readonly cpuSpace: CpuSpace,
  ) {
    this.blocks = new RangeMap(layout.end, FREE, areEqual);
    this.translation = new Translation(layout.end);
  }

  contains(address: number, size: number): boolean {
    return size > 0 && address + size <= this.layout.end;
  }

  canContain(address: number, size: number, state: number): boolean {
    return canContain(this.layout, address, size, state);
  }

  blockAt(address: number): Span<Block> {
    return this.blocks.at(address);
  }

  blocksWithin(address: number, size: number): Span<Block>[] {
    return this.blocks.within(address, size);
  }

  allows(address: number, size: number, requirement: Requirement): boolean {
    if (!this.contains(address, size)) return false;
    const first = this.blocks.at(address);
    if (address + size <= first.end) return meets(first.value, requirement);
    return this.blocks.within(address, size).every(({ value }) => meets(value, requirement));
  }

  check(address: number, size: number, requirement: Requirement): void {
    if (!this.allows(address, size, requirement)) throw KernelResult.InvalidCurrentMemory;
  }

  /** Also requires one state and one permission throughout, and returns the first block. */
  checkUniform(address: number, size: number, requirement: Requirement): Block {
    this.check(address, size, requirement);
    const { value } = this.blocks.at(address);
    this.check(address, size, { state: value.state, permission: value.permission, ignored: ANY_ATTRIBUTE });
    return value;
  }

  /** To be called before an operation that a guest can repeat in order to split blocks. */
  checkRoom(): void {
    if (Math.max(this.blocks.spanCount, this.translation.spanCount) >= MAX_BLOCKS) throw KernelResult.OutOfResource;
  }

  /** Of a range that is mapped. */
  pagesOf(address: number, size: number): Pages {
    return this.translation.pagesOf(address, size);
  }

  physicalOf(address: number): number {
    return address + (this.translation.at(address).value ?? NaN);
  }

  /** The part of an address's block that is in one piece with it in physical memory. */
  contiguousAround(address: number): Region {
    const [block, run] = [this.blocks.at(address), this.translation.at(address)];
    const start = Math.max(block.start, run.start);
    return { address: start, size: Math.min(block.end, run.end) - start };
  }

  /** The lowest free place for memory of this state, with unmapped pages on either side. */
  findFree(size: number, state: number): number {
    const home = regionFor(this.layout, state);
    for (const { start, end, value } of this.blocks.within(home.address, home.size)) {
      const address = start + GUARD_SIZE;
      const fits = value.state === State.Free && address + size + GUARD_SIZE <= end;
      if (fits && this.canContain(address, size, state)) return address;
    }
    throw KernelResult.OutOfMemory;
  }

  map(address: number, pages: Pages, state: number, permission: number): void {
    const size = sizeOf(pages);
    this.check(address, size, { state: State.Free });
    this.checkRoom();
    this.physical.retain(pages);
    this.translation.map(address, pages);
    this.blocks.update(address, size, () => ({ ...FREE, state, permission }));
    this.tellCpu(address, size, Permission.None);
  }

  /** Maps new, zero-filled memory. */
  allocate(address: number, size: number, state: number, permission: number): void {
    const pages = this.physical.allocate(size);
    try {
      this.map(address, pages, state, permission);
    } finally {
      this.physical.release(pages);
    }
  }

  unmap(address: number, size: number): void {
    const before = this.permissionsWithin(address, size);
    this.physical.release(this.pagesOf(address, size));
    this.translation.unmap(address, size);
    this.blocks.update(address, size, () => FREE);
    this.cpuSpace.unmap(address, size);
    if (before & Permission.Execute) this.cpuSpace.invalidate(address, size);
  }

  /** Unmaps what `map` made of these pages, and nothing else. */
  unmapPages(address: number, pages: Pages, state: number, mismatch = KernelResult.InvalidCurrentMemory): void {
    const size = sizeOf(pages);
    this.check(address, size, { state });
    if (!areSamePages(pages, this.pagesOf(address, size))) throw mismatch;
    this.unmap(address, size);
  }

  update(address: number, size: number, change: (block: Block) => Partial<Block>): void {
    const before = this.permissionsWithin(address, size);
    let isReprotected = false as boolean;
    this.blocks.update(address, size, (block) => {
      const changed = { ...block, ...change(block) };
      isReprotected ||= changed.permission !== block.permission;
      return changed;
    });
    if (isReprotected) this.tellCpu(address, size, before);
  }

  destroy(): void {
    this.physical.release(this.pagesOf(0, this.layout.end));
    this.cpuSpace.destroy();
  }

  private permissionsWithin(address: number, size: number): number {
    return this.blocks.within(address, size).reduce((all, { value }) => all | value.permission, 0);
  }

  private tellCpu(address: number, size: number, formerPermissions: number): void {
    for (const block of this.blocks.within(address, size)) {
      for (const { start, end, value } of this.translation.within(block.start, block.end - block.start)) {
        if (value !== undefined) this.cpuSpace.map(start, end - start, start + value, block.value.permission);
      }
    }
    // A jump into memory that could not be executed is compiled too, as a fault.
    const permissions = formerPermissions | this.permissionsWithin(address, size);
    if (permissions & Permission.Execute) this.cpuSpace.invalidate(address, size);
  }
}
