// Reads the user's program, in any of its formats.
import { closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { decode, u64 } from '#horizon/binary/codec';
import { parseNpdm } from '#horizon/formats/npdm';
import { isNro, parseNro } from '#horizon/formats/nro';
import { isNso, parseNso } from '#horizon/formats/nso';
import { isPfs0, parsePfs0 } from '#horizon/formats/pfs0';
import { FormatError, hasMagic, HOMEBREW_META, type Source } from '#horizon/formats/program';
import { Program } from '#proto/program';
import { ProgramInfo } from '#proto/settings';
import { reasonOf, UsageError } from '../errors';

export interface OpenedProgram {
  program: Program;
  info: ProgramInfo;
}

/** An exefs's modules, in the order in which they are loaded. */
const MODULE_NAMES = ['rtld', 'main', ...Array.from({ length: 10 }, (_, index) => `subsdk${index}`), 'sdk'];
const NPDM_NAME = 'main.npdm';
/** nacptool puts the title id here. */
const PRESENCE_GROUP_ID_OFFSET = 0x3038;
const ENCRYPTED = 'is an encrypted title, and Atoll runs only homebrew';

export function withFile<T>(file: string, use: (source: Source) => T): T {
  if (!statSync(file).isFile()) throw new FormatError('is not an ordinary file');
  const descriptor = openSync(file, 'r');
  const read = (offset: number, size: number): Uint8Array => {
    const data = new Uint8Array(size);
    readSync(descriptor, data, 0, size, offset);
    return data;
  };
  try {
    return use({ size: fstatSync(descriptor).size, read });
  } finally {
    closeSync(descriptor);
  }
}

function opened(program: Partial<Program>, info: Partial<ProgramInfo> = {}): OpenedProgram {
  const meta = program.meta ?? HOMEBREW_META;
  return {
    program: { ...Program.create(), ...program, meta },
    info: { ...ProgramInfo.create(), ...info, programId: meta.programId },
  };
}

function openExefs(names: string[], open: <T>(name: string, use: (source: Source) => T) => T): OpenedProgram {
  if (names.some((name) => /\.nc[az]$/i.test(name))) throw new FormatError(ENCRYPTED);
  if (!names.includes('main')) throw new FormatError('is not an exefs: it has no file named main');
  const member = <T>(name: string, parse: (source: Source) => T): T => {
    try {
      return open(name, parse);
    } catch (error) {
      throw error instanceof FormatError ? new FormatError(`has a ${name} that ${error.message}`) : error;
    }
  };
  const meta = names.includes(NPDM_NAME) ? member(NPDM_NAME, parseNpdm) : { ...HOMEBREW_META, name: 'main' };
  const present = MODULE_NAMES.filter((name) => names.includes(name));
  return opened({ meta, modules: present.map((name) => member(name, (source) => parseNso(source, name))) });
}

function openNro(file: string, source: Source): OpenedProgram {
  const { module, icon, nacp, romfs } = parseNro(source, path.basename(file));
  const titleId = decode(u64, nacp, PRESENCE_GROUP_ID_OFFSET);
  const programId = titleId ? titleId.toString(16).padStart(16, '0') : HOMEBREW_META.programId;
  const info = { icon, controlData: nacp, romfs: romfs && { path: path.resolve(file), ...romfs } };
  return opened(
    {
      isNro: true,
      modules: [module],
      imageFile: { path: path.resolve(file), offset: 0, size: module.image.length },
      meta: { ...HOMEBREW_META, programId },
    },
    info,
  );
}

/** devkitPro's build leaves NAME.npdm beside NAME.nso. */
function openNso(file: string, source: Source): OpenedProgram {
  const { dir, name, base } = path.parse(file);
  const modules = [parseNso(source, base)];
  const npdm = path.join(dir, `${name}.npdm`);
  const hasNpdm = statSync(npdm, { throwIfNoEntry: false });
  return opened({
    modules,
    meta: hasNpdm ? explained(npdm, () => withFile(npdm, parseNpdm)) : { ...HOMEBREW_META, name },
  });
}

function openFile(file: string, source: Source): OpenedProgram {
  if (source.size === 0) throw new FormatError('is empty');
  if (isNro(source)) return openNro(file, source);
  if (isNso(source)) return openNso(file, source);
  if (isPfs0(source)) {
    const files = parsePfs0(source);
    return openExefs([...files.keys()], (name, use) => use(files.get(name) as Source));
  }
  if (hasMagic(source, 0x100, 'HEAD') || /\.nca$/i.test(file)) throw new FormatError(ENCRYPTED);
  if (hasMagic(source, 0, '\x7fELF')) throw new FormatError('is an ELF file; give the NRO or NSO that is made from it');
  throw new FormatError(source.size < 0x20 ? 'is too short to be a program' : 'is not an NRO, an NSO or an NSP');
}

/** Turns what is wrong with a file into a line for the user. */
export function explained<T>(file: string, open: () => T): T {
  try {
    return open();
  } catch (error) {
    if (error instanceof FormatError) throw new UsageError(`${file} ${error.message}`);
    if (error instanceof Error && 'errno' in error) throw new UsageError(`cannot read ${file}: ${reasonOf(error)}`);
    throw error;
  }
}

export function openProgram(file: string): OpenedProgram {
  return explained(file, () =>
    statSync(file).isDirectory()
      ? openExefs(readdirSync(file), (name, use) => withFile(path.join(file, name), use))
      : withFile(file, (source) => openFile(file, source)),
  );
}

/** A libnx program has this mark after its module header; older ones, at least the name of the first port. */
export function usesLibnx({ modules }: Program): boolean {
  return modules.some(({ image }) => {
    const bytes = Buffer.from(image.buffer, image.byteOffset, image.length);
    return bytes.includes('LNY0') || bytes.includes('appletOE');
  });
}
