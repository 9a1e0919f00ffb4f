import { closeSync, openSync } from 'node:fs';
import type { GuestMemory as MemoryFile } from '#proto/registry';
import type { PhysicalRange } from '#proto/sysmodule';
import { map, unmap } from './addon';
import { MemoryBlock } from './block';

/** The parts of guest memory that nvdrv has pinned. gpu-core touches no others. */
export class GuestMemory {
  private readonly fd: number;
  private readonly blocks = new Map<number, MemoryBlock>();

  constructor(private readonly file: MemoryFile) {
    this.fd = openSync(file.path, 'r+');
  }

  add(id: number, ranges: PhysicalRange[]): void {
    if (ranges.some(({ offset, size }) => offset + size > this.file.size)) {
      throw new Error(`nvmap object ${id} lies outside guest memory`);
    }
    const buffer = map(this.fd, new Float64Array(ranges.flatMap(({ offset, size }) => [offset, size])));
    this.blocks.set(id, new MemoryBlock(id, buffer));
  }

  find(id: number): MemoryBlock | undefined {
    return this.blocks.get(id);
  }

  all(): Iterable<MemoryBlock> {
    return this.blocks.values();
  }

  remove(id: number): void {
    const block = this.blocks.get(id);
    if (block) unmap(block.bytes.buffer);
    this.blocks.delete(id);
  }

  close(): void {
    for (const id of this.blocks.keys()) this.remove(id);
    closeSync(this.fd);
  }
}
