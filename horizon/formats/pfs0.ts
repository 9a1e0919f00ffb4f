// The archive format of an NSP.
import { decodeList, decodeText, string, u32, u64Number } from '../binary/codec';
import { struct } from '../binary/struct';
import { checkExtent, hasMagic, MAX_TABLE_SIZE, readExtent, readStruct, type Source } from './program';

const Header = struct({ magic: string(4), count: u32, namesSize: u32, _reserved: u32 });
const Entry = struct({ offset: u64Number, size: u64Number, nameOffset: u32, _reserved: u32 });

const MAX_NAME_LENGTH = 0x100;

export function isPfs0(source: Source): boolean {
  return hasMagic(source, 0, 'PFS0');
}

/** The archive's files, by name. */
export function parsePfs0(source: Source): Map<string, Source> {
  const { count, namesSize } = readStruct(source, Header, 0, 'header');
  const table = { offset: Header.size, size: count * Entry.size };
  const entries = decodeList(Entry, readExtent(source, table, 'file table', MAX_TABLE_SIZE));
  const names = readExtent(source, { offset: table.offset + table.size, size: namesSize }, 'name table');
  const dataStart = table.offset + table.size + namesSize;
  return new Map(
    entries.map(({ offset, size, nameOffset }) => {
      const name = decodeText(names.subarray(nameOffset, nameOffset + MAX_NAME_LENGTH));
      checkExtent(source, { offset: dataStart + offset, size }, `file ${JSON.stringify(name)}`);
      return [name, { size, read: (at, length) => source.read(dataStart + offset + at, length) }];
    }),
  );
}
