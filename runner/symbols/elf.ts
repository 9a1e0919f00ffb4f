// Reads from an ELF just what every run needs: which build it is, and where a few functions are.
import { alignUp, decode, decodeList, encodeText, padding, u16, u32, u64Number } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { FormatError, hasMagic, readExtent, readStruct, type Module, type Source } from '#horizon/formats/program';
import { withFile } from '../program/open';

const Header = struct({
  _identity: padding(0x12),
  machine: u16,
  _entry: padding(0x14),
  sectionsOffset: u64Number,
  _sizes: padding(0xc),
  sectionCount: u16,
});
const Section = struct({
  _name: u32,
  type: u32,
  flags: u64Number,
  address: u64Number,
  offset: u64Number,
  size: u64Number,
  link: u32,
  _rest: padding(0x14),
});
const Note = struct({ nameSize: u32, size: u32, type: u32 });

const AARCH64 = 183;
const SectionType = { Program: 1, Symbols: 2, Note: 7 } as const;
const EXECUTABLE = 4;
const BUILD_ID_NOTE = 3;
const SymbolField = { Name: 0, Info: 4, Section: 6, Value: 8, End: 24 } as const;
const LOCAL_BINDING = 0;
/** elf2nro writes its header over the start of the code. */
const MODULE_HEADER_SIZE = 0x80;

export class Elf {
  private readonly sections: ReturnType<typeof Section.read>[];

  /** Throws a FormatError for a file that is none. */
  static with<T>(file: string, use: (elf: Elf) => T): T {
    return withFile(file, (source) => use(new Elf(source)));
  }

  private constructor(private readonly source: Source) {
    if (!hasMagic(source, 0, '\x7fELF')) throw new FormatError('is not an ELF file');
    const { machine, sectionsOffset, sectionCount } = readStruct(source, Header, 0, 'header');
    if (machine !== AARCH64) throw new FormatError('is not for AArch64');
    const extent = { offset: sectionsOffset, size: sectionCount * Section.size };
    this.sections = decodeList(Section, readExtent(source, extent, 'section table'));
  }

  /** Throws unless the module was made from this file: by build id, or where either has none, by their code. */
  checkIsSourceOf({ name, buildId, image }: Module): void {
    const own = this.buildId()?.subarray(0, buildId.length);
    if (own && buildId.some((byte) => byte !== 0)) {
      const [ours, theirs] = [own, buildId.subarray(0, own.length)].map((id) => Buffer.from(id).toString('hex'));
      if (ours === theirs) return;
      throw new FormatError(`is of another build: its build id is ${ours}, and that of ${name} is ${theirs}`);
    }
    const code = this.sections.filter(({ type, flags }) => type === SectionType.Program && flags & EXECUTABLE);
    const isInImage = (section: (typeof code)[number]): boolean => {
      const skipped = Math.max(0, MODULE_HEADER_SIZE - section.address);
      const loaded = image.subarray(section.address + skipped, section.address + section.size);
      return Buffer.compare(readExtent(this.source, section, 'code').subarray(skipped), loaded) === 0;
    };
    if (code.length === 0 || !code.every(isInImage)) {
      throw new FormatError(`is of another build: its code differs from that of ${name}`);
    }
  }

  /** The addresses of those of these symbols that it defines. A global one wins over a local one. */
  findSymbols(names: string[]): Map<string, number> {
    const found = new Map<string, number>();
    const table = this.sections.find(({ type }) => type === SectionType.Symbols);
    const stringSection = table && this.sections[table.link];
    if (!table || !stringSection) return found;
    const strings = Buffer.from(readExtent(this.source, stringSection, 'symbol names').buffer);
    // A name may be the tail of a longer one, and may be there more than once.
    const wanted = new Map<number, string>();
    for (const name of names) {
      const needle = encodeText(`${name}\0`);
      for (let at = strings.indexOf(needle); at >= 0; at = strings.indexOf(needle, at + 1)) wanted.set(at, name);
    }
    const symbols = Buffer.from(readExtent(this.source, table, 'symbol table').buffer);
    for (let at = 0; at + SymbolField.End <= symbols.length; at += SymbolField.End) {
      const name = wanted.get(symbols.readUInt32LE(at + SymbolField.Name));
      if (!name || symbols.readUInt16LE(at + SymbolField.Section) === 0) continue;
      const isLocal = symbols.readUInt8(at + SymbolField.Info) >> 4 === LOCAL_BINDING;
      if (!isLocal || !found.has(name)) found.set(name, symbols.readUInt32LE(at + SymbolField.Value));
    }
    return found;
  }

  private buildId(): Uint8Array | undefined {
    for (const section of this.sections.filter(({ type }) => type === SectionType.Note)) {
      const data = readExtent(this.source, section, 'notes');
      const { nameSize, size, type } = decode(Note, data);
      const start = Note.size + alignUp(nameSize, u32.size);
      if (type === BUILD_ID_NOTE && size > 0 && start + size <= data.length) return data.subarray(start, start + size);
    }
    return undefined;
  }
}
