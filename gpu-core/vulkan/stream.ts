// Mapped buffers from which everything short-lived is cut: staging, vertices, constants and storage.
import { alignUp } from '#horizon/binary/codec';
import { engineError } from '../fault';
import type { Device } from './addon';

const CHUNK_SIZE = 16 << 20;
const KEPT_CHUNKS = 4;
/** The stream is reset between commands long before this, so only one command can get here. */
const MAX_SIZE = 2 ** 31;

export interface BufferRange {
  buffer: number;
  offset: number;
  size: number;
}

export interface Allocation extends BufferRange {
  bytes: Uint8Array;
}

interface Chunk {
  id: number;
  memory: ArrayBuffer;
}

export class Stream {
  /** Since the last reset. */
  allocatedSize = 0;
  private readonly alignment: number;
  private readonly spare: Chunk[] = [];
  private readonly taken: Chunk[] = [];
  private readonly transients: number[] = [];
  private current: Chunk | undefined;
  private position = 0;

  constructor(private readonly device: Device) {
    // A multiple of every texel size, as copies to images need.
    this.alignment = Math.max(device.facts.bufferAlignment, 16);
  }

  /** It holds whatever was there before. */
  allocate(size: number): Allocation {
    const room = alignUp(size, this.alignment);
    if (this.allocatedSize + room > MAX_SIZE) throw engineError('one command needs over 2 GiB of buffers and images');
    this.allocatedSize += room;
    if (!this.current || this.position + room > this.current.memory.byteLength) {
      this.current = (room <= CHUNK_SIZE && this.spare.pop()) || this.device.createBuffer(Math.max(room, CHUNK_SIZE));
      this.taken.push(this.current);
      this.position = 0;
    }
    const offset = this.position;
    this.position += room;
    return { buffer: this.current.id, offset, size, bytes: new Uint8Array(this.current.memory, offset, size) };
  }

  /** Padded with zeros to a multiple of 16 bytes. */
  copyOf(data: Uint8Array): Allocation {
    const allocation = this.allocate(alignUp(data.length, 16) || 16);
    allocation.bytes.set(data);
    if (allocation.size > data.length) allocation.bytes.fill(0, data.length);
    return allocation;
  }

  /** Has an object destroyed at the next reset. */
  transient(id: number): number {
    this.transients.push(id);
    return id;
  }

  /** Only when the device is idle, and nothing that was allocated is still needed. */
  reset(): void {
    for (const id of this.transients.splice(0)) this.device.destroy(id);
    for (const chunk of this.taken.splice(0).reverse()) {
      if (chunk.memory.byteLength === CHUNK_SIZE && this.spare.length < KEPT_CHUNKS) this.spare.push(chunk);
      else this.device.destroy(chunk.id);
    }
    this.current = undefined;
    this.allocatedSize = 0;
  }
}
