// nvmap's objects: ranges of a guest's memory that devices may use. An object's handle and its id are one number,
// which libnx of 2018 relies on.
import type { PinnedMemory } from '#horizon/ipc/handles';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import type { GpuLink } from '#runtime/gpu-link';

const MAX_OBJECTS = 16384;

export interface Allocation {
  address: number;
  alignment: number;
  flags: number;
  kind: number;
  pinned: PinnedMemory;
}

export class MemoryObject {
  allocation: Allocation | undefined;
  /** Handles and GPU mappings. */
  private references = 0;

  constructor(
    readonly id: number,
    readonly size: number,
    readonly processId: number,
    private readonly onFreed: () => void,
  ) {}

  get isFreed(): boolean {
    return this.references === 0;
  }

  retain(): this {
    this.references++;
    return this;
  }

  release(): void {
    if (--this.references === 0) this.onFreed();
  }
}

export class MemoryObjects {
  private readonly objects = new Map<number, MemoryObject>();
  private lastId = 0;

  constructor(private readonly gpu: GpuLink) {}

  create(size: number, processId: number): MemoryObject {
    if (this.objects.size >= MAX_OBJECTS) throw NvError.InsufficientMemory;
    const object: MemoryObject = new MemoryObject(++this.lastId, size, processId, () => this.free(object));
    this.objects.set(object.id, object);
    return object;
  }

  find(id: number): MemoryObject | undefined {
    return this.objects.get(id);
  }

  async allocate(object: MemoryObject, allocation: Allocation): Promise<void> {
    object.allocation = allocation;
    // At once, since vi may name the object to gpu-core next.
    await this.gpu.send({ $case: 'addMemory', value: { id: object.id, ranges: allocation.pinned.ranges } });
  }

  private free({ id, allocation }: MemoryObject): void {
    this.objects.delete(id);
    if (!allocation) return;
    // The GPU stands still until the next request, which starts with this.
    this.gpu.queue({ $case: 'removeMemory', value: id });
    allocation.pinned.close();
  }
}

/** The references that one client holds. */
export class MemoryHandles {
  private readonly held = new Map<number, { object: MemoryObject; count: number }>();

  add(object: MemoryObject): number {
    const entry = this.held.get(object.id) ?? { object: object.retain(), count: 0 };
    entry.count++;
    this.held.set(object.id, entry);
    return object.id;
  }

  get(handle: number): MemoryObject {
    const entry = this.held.get(handle);
    if (!entry) throw NvError.BadValue;
    return entry.object;
  }

  release(handle: number): void {
    const entry = this.held.get(handle);
    if (!entry || --entry.count > 0) return;
    this.held.delete(handle);
    entry.object.release();
  }

  releaseAll(): void {
    for (const { object } of this.held.values()) object.release();
    this.held.clear();
  }
}
