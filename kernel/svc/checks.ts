// Checks that many SVCs share, in the kernel's order.
import type { Result } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { CORE_COUNT } from '#horizon/svc/capabilities';
import { PAGE_SIZE } from '#horizon/svc/memory';
import { ADDRESS_WRAP } from '#horizon/svc/parameters';
import type { PageTable } from '../memory/page-table';
import type { Process } from '../objects/process';

export function checkPages(
  addresses: number[],
  size: number,
  onWrap: Result = KernelResult.InvalidCurrentMemory,
): void {
  if (addresses.some((address) => address % PAGE_SIZE !== 0)) throw KernelResult.InvalidAddress;
  if (size % PAGE_SIZE !== 0 || size === 0) throw KernelResult.InvalidSize;
  if (addresses.some((address) => address + size >= ADDRESS_WRAP)) throw onWrap;
}

export function checkContains(table: PageTable, address: number, size: number): void {
  if (!table.contains(address, size)) throw KernelResult.InvalidCurrentMemory;
}

export function checkRegion(table: PageTable, address: number, size: number, state: number): void {
  if (!table.canContain(address, size, state)) throw KernelResult.InvalidMemoryRegion;
}

export function checkPermission(permission: number, ...allowed: number[]): void {
  if (!allowed.includes(permission)) throw KernelResult.InvalidNewMemoryPermission;
}

export function checkCore({ capabilities }: Process, core: number): void {
  if (core < 0 || core >= CORE_COUNT || !(capabilities.coreMask & (1 << core))) throw KernelResult.InvalidCoreId;
}

export function checkPriority({ capabilities }: Process, priority: number): void {
  if (priority < capabilities.highestPriority || priority > capabilities.lowestPriority)
    throw KernelResult.InvalidPriority;
}

/** Returns whether an activity means paused. */
export function isPausing(activity: number): boolean {
  if (activity > 1) throw KernelResult.InvalidEnumValue;
  return activity === 1;
}
