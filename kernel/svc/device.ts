import { KernelResult } from '#horizon/results/kernel';
import { PAGE_SIZE, Permission, StateFlag } from '#horizon/svc/memory';
import { ADDRESS_WRAP } from '#horizon/svc/parameters';
import { DeviceAddressSpace, type DeviceMapping } from '../objects/device-address-space';
import { Process } from '../objects/process';
import type { Thread } from '../threads/thread';
import { checkContains, checkPages, checkPermission } from './checks';
import type { SomeHandlers } from './handler';

type DeviceRange = Omit<DeviceMapping, 'table'> & { space: number; process: number };

/** An aligned mapping has the same offset within this much on both sides. */
const LARGE_PAGE_SIZE = 4 << 20;
// An option word is a permission, one flag that only I/O memory may have, and reserved bits.
const PERMISSION_MASK = 0xffff;
const FIRST_RESERVED_BIT = 17;

function checkDeviceRange({ address, size, deviceAddress }: DeviceRange): void {
  if (deviceAddress % PAGE_SIZE !== 0) throw KernelResult.InvalidAddress;
  checkPages([address], size);
  if (deviceAddress + size >= ADDRESS_WRAP) throw KernelResult.InvalidMemoryRegion;
}

function resolve(range: DeviceRange, thread: Thread): [DeviceAddressSpace, DeviceMapping] {
  const space = thread.resolve(range.space, DeviceAddressSpace);
  const table = thread.resolve(range.process, Process).pageTable;
  checkContains(table, range.address, range.size);
  return [space, { ...range, table }];
}

function map(range: DeviceRange & { option: number }, thread: Thread, flags: number): void {
  const permission = range.option & PERMISSION_MASK;
  checkDeviceRange(range);
  checkPermission(permission, Permission.Read, Permission.Write, Permission.ReadWrite);
  if (range.option >>> FIRST_RESERVED_BIT) throw KernelResult.InvalidEnumValue;
  const [space, mapping] = resolve(range, thread);
  if (range.option !== permission) throw KernelResult.InvalidEnumValue;
  space.map(mapping, flags, permission);
}

export const deviceHandlers = {
  CreateDeviceAddressSpace({ address, size }, { kernel, process }) {
    if (address % PAGE_SIZE !== 0 || size % PAGE_SIZE !== 0 || size === 0) throw KernelResult.InvalidMemoryRegion;
    const space = new DeviceAddressSpace(kernel.physical, kernel.attachedDevices, { address, size });
    return { space: process.handles.adopt(space) };
  },

  AttachDeviceAddressSpace: ({ device, space }, thread) => thread.resolve(space, DeviceAddressSpace).attach(device),
  DetachDeviceAddressSpace: ({ device, space }, thread) => thread.resolve(space, DeviceAddressSpace).detach(device),
  MapDeviceAddressSpaceByForce: (range, thread) => map(range, thread, StateFlag.CanDeviceMap),

  MapDeviceAddressSpaceAligned(range, thread) {
    if ((range.address - range.deviceAddress) % LARGE_PAGE_SIZE !== 0) throw KernelResult.InvalidAddress;
    map(range, thread, StateFlag.CanAlignedDeviceMap);
  },

  UnmapDeviceAddressSpace(range, thread) {
    checkDeviceRange(range);
    const [space, mapping] = resolve(range, thread);
    space.unmap(mapping);
  },
} satisfies SomeHandlers;
