import type { MemoryHandle } from '#horizon/ipc/handles';
import type { Handler, Outputs } from '#horizon/ipc/interface';
import { AmResult } from '#horizon/results/am';
import type { IStorage } from '#horizon/sysmodules/am/storage';

/** What all storages in am's own memory may hold together. */
const HEAP_SIZE = 0x1000000;

interface Backing {
  readonly size: number;
  read(offset: number, size: number): Uint8Array | Promise<Uint8Array>;
  /** Absent if it is read-only. */
  write?(offset: number, data: Uint8Array): void;
  release(): void;
}

export class Storage implements Handler<typeof IStorage> {
  /** This object and its accessors. */
  private holders = 1;

  constructor(private readonly backing: Backing) {}

  /** Its lender gets the memory back when the storage is closed. */
  static over(memory: MemoryHandle, size: number, isWritable: boolean): Storage {
    if (size <= 0 || size > memory.size) throw AmResult.InvalidParameters;
    memory.keep();
    return new Storage({
      size,
      read: (offset, length) => memory.read(offset, length),
      ...(isWritable && { write: (offset: number, data: Uint8Array) => memory.write(offset, data) }),
      release: () => memory.close(),
    });
  }

  open(): Outputs<typeof IStorage>['Open'] {
    const { backing } = this;
    this.holders++;
    return {
      accessor: {
        getSize: () => ({ size: backing.size }),
        read: async ({ offset, dataCapacity }) => {
          this.checkRange(offset, 0);
          return { data: await backing.read(offset, Math.min(dataCapacity, backing.size - offset)) };
        },
        write: ({ offset, data }) => {
          if (!backing.write) throw AmResult.WrongStorageType;
          this.checkRange(offset, data.length);
          backing.write(offset, data);
        },
        dispose: () => this.dispose(),
      },
    };
  }

  /** A copy of its first bytes. */
  async snapshot(maxSize: number): Promise<Uint8Array> {
    return this.backing.read(0, Math.min(maxSize, this.backing.size));
  }

  dispose(): void {
    if (--this.holders === 0) this.backing.release();
  }

  private checkRange(offset: number, size: number): void {
    if (offset < 0 || offset + size > this.backing.size) throw AmResult.OutOfBounds;
  }
}

export class StorageHeap {
  private used = 0;

  allocate(size: number): Storage {
    if (size < 0) throw AmResult.InvalidParameters;
    if (size > HEAP_SIZE) throw AmResult.OutOfMemory;
    return this.hold(new Uint8Array(size));
  }

  hold(content: Uint8Array): Storage {
    if (this.used + content.length > HEAP_SIZE) throw AmResult.OutOfMemory;
    this.used += content.length;
    return new Storage({
      size: content.length,
      read: (offset, size) => content.slice(offset, offset + size),
      write: (offset, data) => content.set(data, offset),
      release: () => void (this.used -= content.length),
    });
  }
}
