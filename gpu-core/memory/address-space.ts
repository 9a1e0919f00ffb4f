import { GpuFaultKind } from '#proto/gpu';
import { GpuError, hex, type Report } from '../fault';
import { MemoryBlock, Span } from './block';

interface Mapping {
  address: number;
  size: number;
  /** Sparse pages have none. */
  block: MemoryBlock | undefined;
  offset: number;
}

/** The most that one access to sparse pages can cover. */
const MAX_SPARSE_SIZE = 1 << 26;

export function unmapped(address: number, purpose: string): GpuError {
  return new GpuError(GpuFaultKind.MEMORY, `${purpose} at ${hex(address)} is not mapped`);
}

/** A span of no guest's memory, which holds zeros. */
export function blankSpan(size: number): Span {
  return new Span(new MemoryBlock(0, new ArrayBuffer(Math.ceil(size / 4) * 4)), 0, size);
}

export class AddressSpace {
  /** Changes whenever an address may have come to mean something else. */
  generation = 0;
  /** In order of address. */
  private readonly mappings: Mapping[] = [];

  constructor(private readonly report: Report) {}

  map(mapping: Mapping): void {
    this.mappings.splice(this.indexAt(mapping.address) + 1, 0, mapping);
    this.generation++;
  }

  unmap(address: number): void {
    const index = this.indexAt(address);
    if (this.mappings[index]?.address === address) this.mappings.splice(index, 1);
    this.generation++;
  }

  /** As much of a range as is mapped in one piece, for a resource whose size is only an upper limit. */
  find(address: number, size: number): Span | undefined {
    let index = this.indexAt(address);
    const first = this.mappings[index];
    if (!first || address >= first.address + first.size) return undefined;
    let end = first.address + first.size;
    for (let next = this.mappings[++index]; end < address + size && next?.address === end;) {
      if (next.block !== first.block || (next.block && next.offset !== first.offset + end - first.address)) break;
      end += next.size;
      next = this.mappings[++index];
    }
    const available = Math.min(size, end - address);
    if (!first.block) return blankSpan(Math.min(available, MAX_SPARSE_SIZE));
    return new Span(first.block, first.offset + address - first.address, available);
  }

  /** For a tiled surface, whose padding may reach past its memory. Faults if its start is not mapped. */
  surface(address: number, size: number, purpose: string): Span {
    const span = this.find(address, size);
    if (!span) throw unmapped(address, purpose);
    if (span.size < size && this.find(address + span.size, 1)) this.report(`${purpose} across several nvmap objects`);
    return span;
  }

  /** Faults unless all of it is there. */
  exactly(address: number, size: number, purpose: string): Span {
    const span = this.surface(address, size, purpose);
    if (span.size < size) throw unmapped(address + span.size, purpose);
    return span;
  }

  /** Of the last mapping that starts at or before an address. */
  private indexAt(address: number): number {
    let [low, high] = [0, this.mappings.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.mappings[middle]?.address ?? 0) <= address) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
