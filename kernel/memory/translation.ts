import { appendRange, type Pages } from './physical';
import { RangeMap } from './range-map';

/**
 * Which physical memory the addresses of one space stand for. An address's value is its physical offset minus itself,
 * which is the same all along a contiguous mapping.
 */
export class Translation extends RangeMap<number | undefined> {
  constructor(end: number) {
    super(end, undefined);
  }

  map(address: number, pages: Pages): void {
    for (const { offset, size } of pages) {
      this.update(address, size, () => offset - address);
      address += size;
    }
  }

  unmap(address: number, size: number): void {
    this.update(address, size, () => undefined);
  }

  /** Leaves out what is not mapped. */
  pagesOf(address: number, size: number): Pages {
    const pages: Pages[number][] = [];
    for (const { start, end, value } of this.within(address, size)) {
      if (value !== undefined) appendRange(pages, start + value, end - start);
    }
    return pages;
  }
}
