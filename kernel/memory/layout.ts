// The regions of an address space. The console places them at random; here they are always in the same place.
import { AddressSpaceType, State } from '#horizon/svc/memory';

export interface Region {
  readonly address: number;
  readonly size: number;
}

export interface Layout {
  readonly end: number;
  /** Where code, shared memory and the like may go, outside the heap and alias regions. */
  readonly aslr: Region;
  readonly alias: Region;
  readonly heap: Region;
  readonly stack: Region;
  readonly threadLocal: Region;
}

const MiB = 2 ** 20;
const GiB = 2 ** 30;

function region(address: number, end: number): Region {
  return { address, size: end - address };
}

/** In the smaller address spaces, stacks and thread-local pages share the code's region. */
function smallLayout(code: Region, end: number, aliasSize: number, heapSize: number): Layout {
  const alias = { address: code.address + code.size, size: aliasSize };
  const heap = { address: alias.address + aliasSize, size: heapSize };
  return { end, aslr: region(code.address, end), alias, heap, stack: code, threadLocal: code };
}

/** The 39-bit regions go in the first of these places that the code leaves free. */
const REGION_BASES = [64 * GiB, 256 * GiB];
const REGIONS_SIZE = 138 * GiB;

export function layoutOf(type: number, codeAddress = 0): Layout {
  if (type === AddressSpaceType.Bits32) return smallLayout(region(2 * MiB, GiB), 4 * GiB, GiB, GiB);
  if (type === AddressSpaceType.Bits32WithoutAlias) return smallLayout(region(2 * MiB, GiB), 4 * GiB, 0, 2 * GiB);
  if (type === AddressSpaceType.Bits36) return smallLayout(region(128 * MiB, 2 * GiB), 64 * GiB, 6 * GiB, 8 * GiB);
  const base = REGION_BASES.find((at) => codeAddress + 8 * GiB <= at || codeAddress >= at + REGIONS_SIZE) ?? 0;
  return {
    end: 512 * GiB,
    aslr: region(128 * MiB, 512 * GiB),
    alias: region(base, base + 64 * GiB),
    heap: region(base + 64 * GiB, base + 72 * GiB),
    stack: region(base + 72 * GiB, base + 74 * GiB),
    threadLocal: region(base + 74 * GiB, base + REGIONS_SIZE),
  };
}

export function isInside(outer: Region, address: number, size: number): boolean {
  return size > 0 && outer.address <= address && address + size <= outer.address + outer.size;
}

export function overlaps(other: Region, address: number, size: number): boolean {
  return other.size > 0 && address < other.address + other.size && other.address < address + size;
}

export function regionFor(layout: Layout, state: number): Region {
  if (state === State.Normal) return layout.heap;
  if (state === State.Stack) return layout.stack;
  if (state === State.ThreadLocal) return layout.threadLocal;
  const isIpc = state === State.Ipc || state === State.NonSecureIpc || state === State.NonDeviceIpc;
  return isIpc ? layout.alias : layout.aslr;
}

/** Whether memory of this state may lie there. */
export function canContain(layout: Layout, address: number, size: number, state: number): boolean {
  const home = regionFor(layout, state);
  const reserved = [layout.heap, layout.alias].filter((other) => other !== home);
  return isInside(home, address, size) && !reserved.some((other) => overlaps(other, address, size));
}
