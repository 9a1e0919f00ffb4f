import { alignUp, decodeList } from '#horizon/binary/codec';
import { MapFlag, RemapEntry, SpaceFlag, type GpuAddressSpace } from '#horizon/sysmodules/nvdrv/address-space';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import { GM20B } from '#horizon/sysmodules/nvdrv/gpu-control';
import type { Arguments, Changes, IoctlHandler } from '#horizon/sysmodules/nvdrv/ioctl';
import { AddressSpace, type Range } from './address-space';
import { ChannelDevice } from './channel-device';
import type { Device, Owner } from './device';
import type { MemoryObject } from './memory-objects';

type In = Arguments<typeof GpuAddressSpace>;
type Out = Changes<typeof GpuAddressSpace>;

const SMALL_PAGE_SIZE = 0x1000;
const REMAP_PAGE_SIZE = 0x10000;
const BIG_PAGE_SIZES = [0x10000, 0x20000];
/** The first page directory entry, of this many big pages, stays unmapped. */
const HOLE_PAGES = 1024;
const DEFAULT_SPLIT = 2 ** 34;
const DEFAULT_END = 2 ** 37;

interface Region extends Range {
  pageSize: number;
}

export class AddressSpaceDevice implements IoctlHandler<typeof GpuAddressSpace>, Device {
  private readonly space: AddressSpace;
  private layout: { small: Region; big: Region } | undefined;

  constructor(private readonly owner: Owner) {
    this.space = new AddressSpace(owner.driver.nextId(), owner.driver.gpu);
  }

  allocAs({ bigPageSize }: In['AllocAs']): void {
    this.allocAsEx({ bigPageSize, flags: 0, fd: 0, start: 0, end: 0, split: 0 });
  }

  allocAsEx(fields: In['AllocAsEx']): void {
    if (this.layout) throw NvError.InvalidState;
    const pageSize = fields.bigPageSize || GM20B.bigPageSize;
    const usual = { start: pageSize * HOLE_PAGES, split: DEFAULT_SPLIT, end: DEFAULT_END };
    const { start, split, end } = fields.start === 0 ? usual : fields;
    const isInOrder = start <= split && split <= end && end <= 2 ** GM20B.addressBits;
    if (!BIG_PAGE_SIZES.includes(pageSize) || !isInOrder) throw NvError.BadValue;
    this.layout = {
      small: { address: start, size: split - start, pageSize: SMALL_PAGE_SIZE },
      big: { address: split, size: end - split, pageSize },
    };
  }

  getVaRegions(): Out['GetVaRegions'] {
    const regions = Object.values(this.regions).map(({ address, size, pageSize }) => ({
      address,
      pageSize,
      pageCount: Math.floor(size / pageSize),
    }));
    return { size: 0x30, regions };
  }

  bindChannel({ channelFd }: In['BindChannel']): void {
    const channel = this.owner.deviceOf(channelFd);
    if (!(channel instanceof ChannelDevice)) throw NvError.BadParameter;
    channel.bind(this.space.id);
  }

  allocSpace({ pageCount, pageSize, flags, address: wanted }: In['AllocSpace']): Out['AllocSpace'] {
    if (pageCount === 0 || ![SMALL_PAGE_SIZE, ...BIG_PAGE_SIZES].includes(pageSize)) throw NvError.BadValue;
    const size = pageCount * pageSize;
    const address = flags & SpaceFlag.Fixed ? wanted : this.place(size, pageSize, wanted);
    const { small, big } = this.regions;
    if (address % pageSize !== 0 || address < small.address || address + size > big.address + big.size) {
      throw NvError.InvalidAddress;
    }
    this.space.reserve({ address, size, kind: flags & SpaceFlag.Sparse ? 'sparse' : 'space' });
    return { address };
  }

  freeSpace({ address, pageCount, pageSize }: In['FreeSpace']): void {
    const size = pageCount * pageSize;
    const reservation = this.space.reservationAround({ address, size });
    if (reservation?.size !== size || reservation.kind === 'mapping') throw NvError.BadValue;
    this.space.free(reservation);
  }

  mapBuffer(fields: In['MapBuffer']): Out['MapBuffer'] {
    return this.mapBufferEx({ ...fields, kind: 0, offset: 0, size: 0 });
  }

  mapBufferEx(fields: In['MapBufferEx']): Out['MapBufferEx'] {
    const { flags, offset } = fields;
    if (flags & MapFlag.Modify) {
      // This sets the kind of some pages, which on the console picks a compression that programs cannot see.
      if (!this.space.mappingAt(fields.address)?.object) throw NvError.BadValue;
      return {};
    }
    const object = this.allocated(fields.handle);
    const available = alignUp(object.size, SMALL_PAGE_SIZE) - offset;
    const size = Math.min(alignUp(fields.size, SMALL_PAGE_SIZE) || available, available);
    if (size <= 0 || offset % SMALL_PAGE_SIZE !== 0) throw NvError.BadValue;

    let { address } = fields;
    if (flags & MapFlag.Fixed) {
      const reservation = this.space.reservationAround({ address, size });
      if (!reservation || reservation.kind === 'mapping' || address % SMALL_PAGE_SIZE !== 0) throw NvError.BadValue;
    } else {
      const pageSize = fields.pageSize === SMALL_PAGE_SIZE ? SMALL_PAGE_SIZE : this.regions.big.pageSize;
      address = this.place(size, pageSize, address);
      this.space.reserve({ address, size: alignUp(size, pageSize), kind: 'mapping' });
    }
    this.space.map({ address, size, object, offset });
    return { address };
  }

  unmapBuffer({ address }: In['UnmapBuffer']): void {
    const mapping = this.space.mappingAt(address);
    if (!mapping?.object) throw NvError.BadValue;
    this.space.unmap(mapping);
  }

  remap(_: object, entries: Uint8Array): void {
    for (const { handle, memoryPage, page, pageCount } of decodeList(RemapEntry, entries)) {
      const range = { address: page * REMAP_PAGE_SIZE, size: pageCount * REMAP_PAGE_SIZE };
      const offset = memoryPage * REMAP_PAGE_SIZE;
      const object = handle === 0 ? undefined : this.allocated(handle);
      if (pageCount === 0 || this.space.reservationAround(range)?.kind !== 'sparse') throw NvError.BadValue;
      if (object && offset + range.size > object.size) throw NvError.BadValue;
      this.space.map({ ...range, object, offset });
    }
  }

  close(): void {
    this.space.unmapAll();
  }

  private get regions(): { small: Region; big: Region } {
    if (!this.layout) throw NvError.NotInitialized;
    return this.layout;
  }

  private allocated(handle: number): MemoryObject {
    const object = this.owner.handles.get(handle);
    if (!object.allocation) throw NvError.BadValue;
    return object;
  }

  private place(size: number, pageSize: number, alignment: number): number {
    const region = pageSize === SMALL_PAGE_SIZE ? this.regions.small : this.regions.big;
    return this.space.findFree(region, alignUp(size, pageSize), alignUp(alignment || 1, pageSize));
  }
}
