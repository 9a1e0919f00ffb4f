import { byteArray, padding, string, u32, u64Number } from '../binary/codec';
import { struct } from '../binary/struct';
import { checkExtent, checkLayout, FormatError, hasMagic, readExtent, readStruct, refuse32BitCode } from './program';
import type { Extent, Module, Source } from './program';

const Segment = struct({ offset: u32, size: u32 });
export const NroHeader = struct(
  {
    _start: padding(0x10),
    magic: string(4),
    _version: u32,
    size: u32,
    flags: u32,
    text: Segment,
    rodata: Segment,
    data: Segment,
    bssSize: u32,
    _reserved: u32,
    buildId: byteArray(0x20),
  },
  { size: 0x80 },
);

const Asset = struct({ offset: u64Number, size: u64Number });
const AssetHeader = struct({ magic: string(4), _version: u32, icon: Asset, nacp: Asset, romfs: Asset });

export interface Nro {
  module: Module;
  icon: Uint8Array;
  nacp: Uint8Array;
  romfs: Extent | undefined;
}

export const NRO_HEADER_SIZE = NroHeader.size;
/** Every sysmodule is sent the icon and the NACP. The console's own take 128 KiB and 16 KiB. */
const MAX_ASSET_SIZE = 16 << 20;

export function isNro(source: Source): boolean {
  return hasMagic(source, NroHeader.offsets.magic, 'NRO0');
}

/** How many bytes the executable part takes, without the assets after it. */
export function executableSizeOf(source: Source): number {
  if (!isNro(source)) throw new FormatError('is not an NRO');
  return readStruct(source, NroHeader, 0, 'header').size;
}

function parseAssets(source: Source, start: number): Omit<Nro, 'module'> {
  if (!hasMagic(source, start, 'ASET')) return { icon: new Uint8Array(), nacp: new Uint8Array(), romfs: undefined };
  const header = readStruct(source, AssetHeader, start, 'asset header');
  const place = ({ offset, size }: Extent): Extent => ({ offset: size ? start + offset : 0, size });
  checkExtent(source, place(header.romfs), 'romfs');
  return {
    icon: readExtent(source, place(header.icon), 'icon', MAX_ASSET_SIZE),
    nacp: readExtent(source, place(header.nacp), 'NACP', MAX_ASSET_SIZE),
    romfs: header.romfs.size ? place(header.romfs) : undefined,
  };
}

export function parseNro(source: Source, name: string): Nro {
  const fileSize = executableSizeOf(source);
  const { text, rodata, data, bssSize, buildId } = readStruct(source, NroHeader, 0, 'header');
  const size = checkLayout(text, rodata, data, bssSize);
  if (data.offset + data.size > fileSize) throw new FormatError('has an impossible header: its data ends past its end');
  const image = readExtent(source, { offset: 0, size: fileSize }, 'code').subarray(0, data.offset + data.size);
  refuse32BitCode(image);
  const module = { name, image, rodataOffset: rodata.offset, dataOffset: data.offset, size, buildId };
  return { module, ...parseAssets(source, fileSize) };
}
