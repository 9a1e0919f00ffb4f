// A process's memory as a debugger sees it: all that is mapped, whatever its permission.
import { decode, u32, u64 } from '#horizon/binary/codec';
import { Permission, State } from '#horizon/svc/memory';
import { ANY_ATTRIBUTE } from '../memory/page-table';
import type { Process } from '../objects/process';
import { INSTRUCTION_SIZE } from './instructions';

/** How many bytes from the start of a range are mapped. */
export function mappedSize({ pageTable }: Process, address: number, size: number): number {
  const { end } = pageTable.layout;
  if (address < 0 || address >= end || size === 0) return 0;
  const within = Math.min(size, end - address);
  const gap = pageTable.blocksWithin(address, within).find(({ value }) => value.state === State.Free);
  return gap ? gap.start - address : within;
}

/** Returns as much as is mapped. */
export function peek(process: Process, address: number, size: number): Uint8Array {
  const { pageTable } = process;
  const available = mappedSize(process, address, size);
  return available > 0 ? pageTable.physical.read(pageTable.pagesOf(address, available)) : new Uint8Array();
}

/** Writes all or nothing, and returns which. */
export function poke(process: Process, address: number, data: Uint8Array): boolean {
  const { pageTable } = process;
  if (data.length === 0) return true;
  if (mappedSize(process, address, data.length) < data.length) return false;
  pageTable.physical.write(pageTable.pagesOf(address, data.length), data);
  pageTable.cpuSpace.invalidate(address, data.length);
  return true;
}

/** A value too large for an address loses its low bits. */
export function peekPointer(process: Process, address: number): number | undefined {
  const data = peek(process, address, u64.size);
  return data.length === u64.size ? Number(decode(u64, data)) : undefined;
}

/** Undefined where there is no code. */
export function instructionAt(process: Process, address: number): number | undefined {
  if (address < 0 || address % INSTRUCTION_SIZE !== 0) return undefined;
  const isCode = process.pageTable.allows(address, INSTRUCTION_SIZE, {
    access: Permission.Execute,
    ignored: ANY_ATTRIBUTE,
  });
  return isCode ? decode(u32, peek(process, address, INSTRUCTION_SIZE)) : undefined;
}
