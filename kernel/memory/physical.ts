// The console's RAM: one sparse file, in which free memory reads as zeros and costs the host nothing.
import type { PhysicalRange } from '#horizon/ipc/handles';
import { KernelResult } from '#horizon/results/kernel';
import type { SharedFile } from '#mesh/shared-file';
import { RangeMap } from './range-map';

export const PHYSICAL_MEMORY_SIZE = 2 ** 32;

/** Physical memory in the order in which some range of addresses uses it. Neighbouring ranges are joined. */
export type Pages = readonly PhysicalRange[];

export function appendRange(pages: PhysicalRange[], offset: number, size: number): void {
  const last = pages.at(-1);
  if (last && last.offset + last.size === offset) last.size += size;
  else pages.push({ offset, size });
}

export function sizeOf(pages: Pages): number {
  return pages.reduce((total, { size }) => total + size, 0);
}

export function areSamePages(a: Pages, b: Pages): boolean {
  return a.length === b.length && a.every(({ offset, size }, at) => offset === b[at]?.offset && size === b[at].size);
}

export function slicePages(pages: Pages, start: number, size: number): Pages {
  const sliced: PhysicalRange[] = [];
  let position = 0;
  for (const range of pages) {
    const [from, to] = [Math.max(start, position), Math.min(start + size, position + range.size)];
    if (from < to) sliced.push({ offset: range.offset + from - position, size: to - from });
    position += range.size;
  }
  return sliced;
}

export class PhysicalMemory {
  freeSize = PHYSICAL_MEMORY_SIZE;
  readonly view: DataView;
  private readonly references = new RangeMap(PHYSICAL_MEMORY_SIZE, 0);

  constructor(private readonly file: SharedFile) {
    this.view = new DataView(file.buffer);
  }

  /** Zero-filled pages, with one reference for the caller. */
  allocate(size: number): Pages {
    if (size > this.freeSize) throw KernelResult.OutOfMemory;
    const pages: PhysicalRange[] = [];
    for (let position = 0, needed = size; needed > 0;) {
      const { start, end, value } = this.references.at(position);
      const taken = value === 0 ? Math.min(needed, end - start) : 0;
      if (taken > 0) pages.push({ offset: start, size: taken });
      needed -= taken;
      position = end;
    }
    this.freeSize -= size;
    this.retain(pages);
    return pages;
  }

  retain(pages: Pages): void {
    for (const { offset, size } of pages) this.references.update(offset, size, (count) => count + 1);
  }

  release(pages: Pages): void {
    for (const { offset, size } of pages) {
      for (const { start, end, value } of this.references.within(offset, size)) {
        if (value > 1) continue;
        this.file.discard(start, end - start);
        this.freeSize += end - start;
      }
      this.references.update(offset, size, (count) => count - 1);
    }
  }

  /** A window on the memory itself. */
  bytes({ offset, size }: PhysicalRange): Uint8Array {
    return new Uint8Array(this.file.buffer, offset, size);
  }

  read(pages: Pages): Uint8Array {
    const data = Buffer.allocUnsafe(sizeOf(pages));
    let position = 0;
    for (const range of pages) {
      data.set(this.bytes(range), position);
      position += range.size;
    }
    return new Uint8Array(data.buffer, data.byteOffset, data.length);
  }

  write(pages: Pages, data: Uint8Array): void {
    let position = 0;
    for (const range of pages) this.bytes(range).set(data.subarray(position, (position += range.size)));
  }

  /** Ends a run. */
  discardAll(): void {
    this.file.discard(0, PHYSICAL_MEMORY_SIZE);
  }
}
