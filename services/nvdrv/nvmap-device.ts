import { alignUp } from '#horizon/binary/codec';
import { Result } from '#horizon/result';
import { Permission } from '#horizon/sysmodules/nvdrv/devices';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import type { Arguments, Changes, IoctlHandler } from '#horizon/sysmodules/nvdrv/ioctl';
import { NvmapParameter, type Nvmap } from '#horizon/sysmodules/nvdrv/nvmap';
import { PAGE_SIZE } from '#horizon/svc/memory';
import type { Owner } from './device';

type In = Arguments<typeof Nvmap>;
type Out = Changes<typeof Nvmap>;

const IOVMM_HEAP = 0x40000000;
const ALLOC_UNCACHED = 2;

export class NvmapDevice implements IoctlHandler<typeof Nvmap> {
  constructor(private readonly owner: Owner) {}

  create({ size }: In['Create']): Out['Create'] {
    if (size === 0) throw NvError.BadValue;
    const { driver, handles, process } = this.owner;
    return { handle: handles.add(driver.memory.create(size, process.processId)) };
  }

  fromId({ id }: In['FromId']): Out['FromId'] {
    const { driver, handles, process, permissions } = this.owner;
    const object = driver.memory.find(id);
    if (!object) throw NvError.BadValue;
    if (object.processId !== process.processId && !(permissions & Permission.ImportMemory)) throw NvError.AccessDenied;
    return { handle: handles.add(object) };
  }

  async alloc({ handle, flags, kind, address, alignment: wanted }: In['Alloc']): Promise<Out['Alloc']> {
    const object = this.owner.handles.get(handle);
    if (wanted & (wanted - 1)) throw NvError.BadValue;
    if (address === 0 || address % PAGE_SIZE !== 0) throw NvError.InvalidAddress;
    const pinned = await this.owner.process.pin(address, alignUp(object.size, PAGE_SIZE)).catch((thrown: unknown) => {
      throw thrown instanceof Result ? NvError.InvalidAddress : thrown;
    });
    if (object.allocation || object.isFreed) {
      pinned.close();
      throw NvError.AlreadyAllocated;
    }
    const alignment = Math.max(wanted, PAGE_SIZE);
    await this.owner.driver.memory.allocate(object, { address, alignment, flags, kind, pinned });
    return { alignment };
  }

  free({ handle }: In['Free']): Out['Free'] {
    const object = this.owner.handles.get(handle);
    const { address = 0, flags = 0 } = object.allocation ?? {};
    this.owner.handles.release(handle);
    return { address: object.isFreed ? address : 0, size: object.size, flags: flags & ALLOC_UNCACHED ? 1 : 0 };
  }

  param({ handle, parameter }: In['Param']): Out['Param'] {
    const { size, allocation } = this.owner.handles.get(handle);
    const values: Record<number, number> = {
      [NvmapParameter.Size]: size,
      [NvmapParameter.Alignment]: allocation?.alignment ?? 0,
      [NvmapParameter.Heap]: allocation ? IOVMM_HEAP : 0,
      [NvmapParameter.Kind]: allocation?.kind ?? 0,
      [NvmapParameter.Compression]: 0,
    };
    const value = values[parameter];
    if (value === undefined) throw NvError.BadValue;
    return { value };
  }

  getId({ handle }: In['GetId']): Out['GetId'] {
    return { id: this.owner.handles.get(handle).id };
  }
}
