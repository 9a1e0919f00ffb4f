import { alignUp } from '#horizon/binary/codec';
import type { MemoryHandle, ProcessHandle } from '#horizon/ipc/handles';
import { codeOf } from '#horizon/result';
import { PAGE_SIZE } from '#horizon/svc/memory';

/** Bytes of a client, within memory that is pinned. */
export class Region {
  constructor(
    readonly memory: MemoryHandle,
    private readonly offset: number,
  ) {}

  read(offset: number, size: number): Promise<Uint8Array> {
    return this.memory.read(this.offset + offset, size);
  }

  write(offset: number, data: Uint8Array): void {
    this.memory.write(this.offset + offset, data);
  }
}

/** Pins the pages that a range touches, unless they are not the client's to give. Close the region's memory. */
export async function pinRegion(process: ProcessHandle, address: number, size: number): Promise<Region | undefined> {
  const offset = address % PAGE_SIZE;
  try {
    return new Region(await process.pin(address - offset, alignUp(offset + size, PAGE_SIZE)), offset);
  } catch (thrown) {
    codeOf(thrown);
    return undefined;
  }
}
