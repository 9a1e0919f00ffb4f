// What ro does to a process with MapProcessCodeMemory and its relatives.
import { KernelResult } from '#horizon/results/kernel';
import { Permission, State } from '#horizon/svc/memory';
import { ModuleLayout, type CodeMapping } from '#proto/sysmodule';
import { mapCode, protectCode, unmapCode, type Alias } from '../memory/aliases';
import { Process } from '../objects/process';
import type { Instance } from './instance';

function processOf({ objects }: Instance, mapping: CodeMapping): Process {
  const process = objects.get(mapping.process);
  if (!(process instanceof Process)) throw KernelResult.InvalidHandle;
  return process;
}

function sizeOf({ sources }: CodeMapping): number {
  return sources.reduce((total, { size }) => total + size, 0);
}

function aliasesOf({ address, sources }: CodeMapping): Alias[] {
  let end = address;
  return sources.map(({ address: source, size }) => ({ destination: (end += size) - size, source, size }));
}

/** All of the sources, or none. Returns the address. */
export function mapModule(instance: Instance, mapping: CodeMapping): number {
  const { pageTable } = processOf(instance, mapping);
  for (const { address, size } of mapping.sources) pageTable.check(address, size, { state: State.Normal });
  const address = pageTable.findFree(sizeOf(mapping), State.AliasCode);
  const mapped: Alias[] = [];
  try {
    for (const alias of aliasesOf({ ...mapping, address })) {
      mapCode(pageTable, alias);
      mapped.push(alias);
    }
    protectCode(pageTable, address, sizeOf(mapping), Permission.Read);
    return address;
  } catch (thrown) {
    for (const alias of mapped) unmapCode(pageTable, alias);
    throw thrown;
  }
}

export function installModule(instance: Instance, mapping: CodeMapping): void {
  const process = processOf(instance, mapping);
  const { address, layout: { textOffset, rodataOffset, dataOffset, buildId } = ModuleLayout.create() } = mapping;
  const size = sizeOf(mapping);
  protectCode(process.pageTable, address + textOffset, rodataOffset - textOffset, Permission.ReadExecute);
  protectCode(process.pageTable, address + dataOffset, size - dataOffset, Permission.ReadWrite);
  process.modules.push({ name: `nro@${address.toString(16)}`, address, size, buildId });
}

export function unmapModule(instance: Instance, mapping: CodeMapping): void {
  const process = processOf(instance, mapping);
  for (const alias of aliasesOf(mapping)) unmapCode(process.pageTable, alias);
  process.modules = process.modules.filter(({ address }) => address !== mapping.address);
}
