import { createHash } from 'node:crypto';
import { array, byteArray, padding, string, u32 } from '../binary/codec';
import { struct } from '../binary/struct';
import { decompress } from './lz4';
import { checkLayout, FormatError, hasMagic, readExtent, readStruct, refuse32BitCode } from './program';
import type { Module, Source } from './program';

const Segment = struct({ fileOffset: u32, offset: u32, size: u32 });
const Header = struct({
  magic: string(4),
  _version: padding(8),
  flags: u32,
  text: Segment,
  _nameOffset: u32,
  rodata: Segment,
  _nameSize: u32,
  data: Segment,
  bssSize: u32,
  buildId: byteArray(0x20),
  fileSizes: array(u32, 3),
  _extents: padding(0x34),
  hashes: array(byteArray(0x20), 3),
});

const SEGMENTS = ['text', 'rodata', 'data'] as const;
// Each is the first of three bits, one for each segment.
const Flag = { Compressed: 1, Hashed: 8 } as const;

export function isNso(source: Source): boolean {
  return hasMagic(source, 0, 'NSO0');
}

export function parseNso(source: Source, name: string): Module {
  if (!isNso(source)) throw new FormatError('is not an NSO');
  const header = readStruct(source, Header, 0, 'header');
  const { text, rodata, data, bssSize, buildId, flags } = header;
  const size = checkLayout(text, rodata, data, bssSize);
  const image = new Uint8Array(data.offset + data.size);
  SEGMENTS.forEach((segment, index) => {
    const { fileOffset, offset, size } = header[segment];
    const isCompressed = flags & (Flag.Compressed << index);
    const storedSize = isCompressed ? (header.fileSizes[index] ?? 0) : size;
    const stored = readExtent(source, { offset: fileOffset, size: storedSize }, segment);
    const target = image.subarray(offset, offset + size);
    if (!isCompressed) target.set(stored);
    else if (!decompress(stored, target)) {
      throw new FormatError(`is damaged: its ${segment} does not decompress to the size that its header gives`);
    }
    const hash = flags & (Flag.Hashed << index) ? header.hashes[index] : undefined;
    if (hash && !createHash('sha256').update(target).digest().equals(hash)) {
      throw new FormatError(`is damaged: its ${segment} does not match its hash`);
    }
  });
  refuse32BitCode(image);
  return { name, image, rodataOffset: rodata.offset, dataOffset: data.offset, size, buildId };
}
