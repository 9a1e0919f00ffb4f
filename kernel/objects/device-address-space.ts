// The address space of the console's I/O MMU. No emulated device reads through one, but mapping has its effects on the
// process's memory, and its rules.
import { KernelResult } from '#horizon/results/kernel';
import { Attribute, StateFlag } from '#horizon/svc/memory';
import { countDevice } from '../memory/aliases';
import { isInside, type Region } from '../memory/layout';
import type { PageTable } from '../memory/page-table';
import { areSamePages, type PhysicalMemory } from '../memory/physical';
import { Translation } from '../memory/translation';
import { KernelObject } from './object';

export interface DeviceMapping {
  table: PageTable;
  address: number;
  size: number;
  deviceAddress: number;
}

const DEVICE_ADDRESS_LIMIT = 2 ** 34;
const DEVICE_COUNT = 39;
const MAX_MAPPINGS = 4096;
const NARROW_ADDRESS_LIMIT = 2 ** 32;
/** The devices that have 32 address bits, and not 34. */
const NARROW_DEVICES = [1, 4, 7, 8, 9, 10, 13, 17, 26, 27, 28, 29, 30, 31, 32, 38];

export class DeviceAddressSpace extends KernelObject {
  readonly description = 'a device address space';
  private readonly translation = new Translation(DEVICE_ADDRESS_LIMIT);

  /** `attachments` is the console's: a device uses one address space at a time. */
  constructor(
    private readonly physical: PhysicalMemory,
    private readonly attachments: Map<number, DeviceAddressSpace>,
    private readonly region: Region,
  ) {
    super();
    if (region.address + region.size > DEVICE_ADDRESS_LIMIT) throw KernelResult.InvalidMemoryRegion;
  }

  attach(device: number): void {
    if (device >= DEVICE_COUNT) throw KernelResult.NotFound;
    const isWide = this.region.address + this.region.size > NARROW_ADDRESS_LIMIT;
    if (isWide && NARROW_DEVICES.includes(device)) throw KernelResult.InvalidCombination;
    if (this.attachments.has(device)) throw KernelResult.Busy;
    this.attachments.set(device, this);
  }

  detach(device: number): void {
    if (device >= DEVICE_COUNT) throw KernelResult.NotFound;
    if (this.attachments.get(device) !== this) throw KernelResult.InvalidState;
    this.attachments.delete(device);
  }

  map({ table, address, size, deviceAddress }: DeviceMapping, flags: number, access: number): void {
    if (!isInside(this.region, deviceAddress, size)) throw KernelResult.InvalidCurrentMemory;
    table.checkUniform(address, size, { flags, access, ignored: ~(Attribute.IpcLocked | Attribute.Locked) });
    if (this.translation.pagesOf(deviceAddress, size).length > 0) throw KernelResult.InvalidCurrentMemory;
    table.checkRoom();
    if (this.translation.spanCount >= MAX_MAPPINGS) throw KernelResult.OutOfMemory;
    const pages = table.pagesOf(address, size);
    this.physical.retain(pages);
    this.translation.map(deviceAddress, pages);
    countDevice(table, address, size, 1);
  }

  unmap({ table, address, size, deviceAddress }: DeviceMapping): void {
    if (!isInside(this.region, deviceAddress, size)) throw KernelResult.InvalidCurrentMemory;
    const ignored = ~(Attribute.DeviceShared | Attribute.Locked);
    table.check(address, size, { flags: StateFlag.CanDeviceMap, attribute: Attribute.DeviceShared, ignored });
    const pages = table.pagesOf(address, size);
    if (!areSamePages(pages, this.translation.pagesOf(deviceAddress, size))) throw KernelResult.InvalidCurrentMemory;
    this.translation.unmap(deviceAddress, size);
    this.physical.release(pages);
    countDevice(table, address, size, -1);
  }

  protected override destroy(): void {
    for (const [device, space] of this.attachments) if (space === this) this.attachments.delete(device);
    this.physical.release(this.translation.pagesOf(0, DEVICE_ADDRESS_LIMIT));
  }
}
