// Lending memory out: to a second address, to a kernel object, or to a device.
import { KernelResult } from '#horizon/results/kernel';
import { Attribute, Permission, State, StateFlag } from '#horizon/svc/memory';
import type { PageTable, Requirement } from './page-table';
import { areSamePages, type Pages } from './physical';

export interface Alias {
  destination: number;
  source: number;
  size: number;
}

/** Takes writable memory from its owner, who is left this permission. Returns its pages, without a reference. */
export function lock(table: PageTable, address: number, size: number, wanted: Requirement, permission: number): Pages {
  table.checkUniform(address, size, { ...wanted, permission: Permission.ReadWrite });
  table.checkRoom();
  table.update(address, size, () => ({ permission, attribute: Attribute.Locked }));
  return table.pagesOf(address, size);
}

export function unlock(table: PageTable, address: number, size: number): void {
  table.update(address, size, ({ attribute }) =>
    attribute & Attribute.Locked ? { permission: Permission.ReadWrite, attribute: attribute & ~Attribute.Locked } : {},
  );
}

function mapAlias(table: PageTable, alias: Alias, wanted: Requirement, state: number, permission: number): void {
  const { destination, source, size } = alias;
  table.check(destination, size, { state: State.Free });
  const pages = lock(table, source, size, wanted, Permission.None);
  try {
    table.map(destination, pages, state, permission);
  } catch (thrown) {
    unlock(table, source, size);
    throw thrown;
  }
}

function unmapAlias(table: PageTable, alias: Alias, ofSource: Requirement, ofDestination: Requirement): void {
  const { destination, source, size } = alias;
  table.checkUniform(source, size, { ...ofSource, permission: Permission.None, attribute: Attribute.Locked });
  table.check(destination, size, ofDestination);
  if (!areSamePages(table.pagesOf(source, size), table.pagesOf(destination, size))) {
    throw KernelResult.InvalidMemoryRegion;
  }
  table.unmap(destination, size);
  unlock(table, source, size);
}

export function mapStack(table: PageTable, alias: Alias): void {
  mapAlias(table, alias, { flags: StateFlag.CanAlias }, State.Stack, Permission.ReadWrite);
}

export function unmapStack(table: PageTable, alias: Alias): void {
  unmapAlias(table, alias, { flags: StateFlag.CanAlias }, { state: State.Stack });
}

export function mapCode(table: PageTable, alias: Alias): void {
  mapAlias(table, alias, { state: State.Normal }, State.AliasCode, Permission.None);
}

export function unmapCode(table: PageTable, alias: Alias): void {
  const ofDestination = { flags: StateFlag.CanCodeAlias, ignored: Attribute.PermissionLocked };
  unmapAlias(table, alias, { state: State.Normal }, ofDestination);
}

/** Code that becomes writable becomes data, and cannot be made executable again. */
export function protectCode(table: PageTable, address: number, size: number, permission: number): void {
  const { state } = table.checkUniform(address, size, { flags: StateFlag.Code });
  table.checkRoom();
  const dataState = state === State.Code ? State.CodeData : State.AliasCodeData;
  table.update(address, size, () => ({ permission, state: permission & Permission.Write ? dataState : state }));
}

/** Counts one device more, or one fewer, as using a range. */
export function countDevice(table: PageTable, address: number, size: number, change: 1 | -1): void {
  table.update(address, size, (block) => {
    const deviceCount = Math.max(block.deviceCount + change, 0);
    const others = block.attribute & ~Attribute.DeviceShared;
    return { deviceCount, attribute: deviceCount > 0 ? others | Attribute.DeviceShared : others };
  });
}
