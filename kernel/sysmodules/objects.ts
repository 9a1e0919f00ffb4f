import { Handle, HandleKind } from '#proto/hipc';
import { ClientSession, type Slot } from '../ipc/session';
import { ReadableEvent, WritableEvent } from '../objects/event';
import { MemoryObject, SharedMemory } from '../objects/memory-objects';
import type { KernelObject } from '../objects/object';
import { Process } from '../objects/process';

function kindOf(object: Slot): HandleKind {
  if (!object) return HandleKind.UNSPECIFIED;
  if (object instanceof ReadableEvent || object instanceof WritableEvent) return HandleKind.EVENT;
  if (object instanceof SharedMemory) return HandleKind.SHARED_MEMORY;
  if (object instanceof MemoryObject) return HandleKind.TRANSFER_MEMORY;
  if (object instanceof Process) return HandleKind.PROCESS;
  return object instanceof ClientSession ? HandleKind.SESSION : HandleKind.OTHER;
}

export function describeHandle(object: Slot, id = 0): Handle {
  const size = object instanceof MemoryObject ? object.size : 0;
  return { kind: kindOf(object), id, size, processId: object instanceof Process ? object.id : 0 };
}

/** The kernel objects that one sysmodule holds references to, by their ids on its link. */
export class LinkObjects {
  private readonly objects = new Map<number, KernelObject>();
  private readonly ownIds = new Map<KernelObject, number>();
  private lastId = 0;

  /** An id for something that the kernel creates. They are even; the sysmodule's are odd. */
  nextId(): number {
    return (this.lastId += 2);
  }

  get(id: number): Slot {
    return this.objects.get(id);
  }

  event(id: number): ReadableEvent | undefined {
    const object = this.objects.get(id);
    if (object instanceof WritableEvent) return object.readable;
    return object instanceof ReadableEvent ? object : undefined;
  }

  /** For what the sysmodule itself has created. Takes over the reference. */
  addOwn(id: number, object: KernelObject): void {
    this.objects.set(id, object);
    this.ownIds.set(object, id);
  }

  /** Gives the sysmodule a reference, unless the object is its own. */
  grant(object: Slot): Handle {
    if (!object) return describeHandle(object);
    const id = this.ownIds.get(object) ?? this.nextId();
    if (!this.objects.has(id)) this.objects.set(id, object.open());
    return describeHandle(object, id);
  }

  close(id: number): void {
    const object = this.objects.get(id);
    if (!object) return;
    this.objects.delete(id);
    this.ownIds.delete(object);
    object.close();
  }

  closeAll(): void {
    for (const id of [...this.objects.keys()]) this.close(id);
  }
}
