// What the executable formats have in common. The shapes are those of proto/atoll/v1/program.proto.
import { decode, decodeText, type Codec } from '../binary/codec';
import { generousCapabilities } from '../svc/capabilities';
import { AddressSpaceType, PAGE_SIZE } from '../svc/memory';

export interface Module {
  name: string;
  image: Uint8Array;
  rodataOffset: number;
  dataOffset: number;
  size: number;
  buildId: Uint8Array;
}

export interface ProcessMeta {
  name: string;
  programId: string;
  addressSpace: number;
  mainPriority: number;
  mainCore: number;
  mainStackSize: number;
  systemResourceSize: number;
  capabilities: number[];
  usedServices: string[];
  hostedServices: string[];
}

/** The message completes a sentence that starts with the file's name. */
export class FormatError extends Error {}

/** Random access to a file, so that a large romfs is never read. */
export interface Source {
  readonly size: number;
  read(offset: number, size: number): Uint8Array;
}

export interface Extent {
  offset: number;
  size: number;
}

export const MAX_MODULE_SIZE = 1 << 30;
/** Of a list whose every entry becomes an object. */
export const MAX_TABLE_SIZE = 1 << 20;

/** The process of the homebrew loader, which is also what a program without an NPDM gets. */
export const HOMEBREW_META: ProcessMeta = {
  name: 'hbloader',
  programId: '010000000000100d',
  addressSpace: AddressSpaceType.Bits39,
  mainPriority: 44,
  mainCore: 0,
  mainStackSize: 0x100000,
  systemResourceSize: 0,
  capabilities: generousCapabilities({ priorities: [28, 59], lastCore: 2 }),
  usedServices: ['*'],
  hostedServices: ['*'],
};

export function sourceOf(data: Uint8Array): Source {
  return { size: data.length, read: (offset, size) => data.subarray(offset, offset + size) };
}

export function checkExtent(source: Source, { offset, size }: Extent, what: string): void {
  if (offset + size <= source.size) return;
  throw new FormatError(`is truncated: its ${what} should end at byte ${offset + size}, but it has ${source.size}`);
}

/** `limit` is in whole MiB. */
export function readExtent(source: Source, extent: Extent, what: string, limit = MAX_MODULE_SIZE): Uint8Array {
  checkExtent(source, extent, what);
  if (extent.size > limit) throw new FormatError(`has an impossible header: its ${what} is over ${limit >> 20} MiB`);
  return source.read(extent.offset, extent.size);
}

export function readStruct<T>(source: Source, codec: Codec<T>, offset: number, what: string): T {
  return decode(codec, readExtent(source, { offset, size: codec.size }, what));
}

export function hasMagic(source: Source, offset: number, magic: string): boolean {
  return offset + magic.length <= source.size && decodeText(source.read(offset, magic.length)) === magic;
}

/** Checks that text, rodata and data start on pages, in that order, and returns the size of all with the bss. */
export function checkLayout(text: Extent, rodata: Extent, data: Extent, bssSize: number): number {
  const refuse = (why: string): never => {
    throw new FormatError(`has an impossible header: ${why}`);
  };
  if (text.offset !== 0 || text.size === 0) refuse('it has no code at its start');
  if (rodata.offset % PAGE_SIZE || data.offset % PAGE_SIZE) refuse('a segment does not start on a page');
  if (text.size > rodata.offset || rodata.offset + rodata.size > data.offset) refuse('its segments overlap');
  const size = Math.ceil((data.offset + data.size + bssSize) / PAGE_SIZE) * PAGE_SIZE;
  if (size > MAX_MODULE_SIZE) refuse(`its segments take ${size} bytes, and the limit is 1 GiB`);
  return size;
}

/** A module starts with a branch over its header, which is how 32-bit code shows. */
export function refuse32BitCode(image: Uint8Array): void {
  const A32_BRANCH = 0xea;
  if (image[3] === A32_BRANCH) throw new FormatError('is a 32-bit program, and Atoll runs only 64-bit ones');
}
