import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { Option } from 'commander';
import { MAX_PORT } from '#horizon/sysmodules/sockets/address';
import { DebugSettings, type SymbolFile } from '#proto/debug';
import type { Program } from '#proto/program';
import { reasonOf, UsageError } from '../errors';
import { explained } from '../program/open';
import { Elf } from '../symbols/elf';
import type { OptionGroup } from './group';
import { integer } from './values';

/** For the program's main module. */
function openSymbols(file: string, { modules }: Program): SymbolFile {
  const module = modules.find(({ name }) => name === 'main') ?? modules[0];
  return explained(file, () =>
    Elf.with(file, (elf) => {
      if (module) elf.checkIsSourceOf(module);
      const symbols = elf.findSymbols(['_exit', 'exit', 'abort', '__assert_func']);
      return {
        module: module && { name: module.name, size: module.size },
        path: path.resolve(file),
        exit: symbols.get('_exit') ?? symbols.get('exit'),
        abort: symbols.get('abort'),
        assertionFailure: symbols.get('__assert_func'),
      };
    }),
  );
}

/** devkitPro's build leaves NAME.elf beside NAME.nro. Nobody asked for that file, so a bad one stops nothing. */
function addNeighbour(settings: DebugSettings, file: string, program: Program | undefined): void {
  const { dir, name } = path.parse(file);
  const elf = path.join(dir, `${name}.elf`);
  try {
    if (program && existsSync(elf)) settings.symbolFiles.push(openSymbols(elf, program));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    settings.warnings.push(`ignoring an ELF: ${error.message}`);
  }
}

export const debugOptions: OptionGroup<{ app?: string; sysmodule?: string[]; elf?: string; gdb?: number }> = {
  options: () => [
    new Option('--elf <file>', "the program's ELF, for its symbols (default: the one beside it)"),
    new Option('--gdb <port>', 'wait for GDB on this port of the loopback; 0 picks one').argParser(
      integer(0, MAX_PORT),
    ),
  ],
  apply({ app, sysmodule = [], elf, gdb }, draft) {
    const settings = (draft.debug = DebugSettings.create({ gdbPort: gdb }));
    if (elf !== undefined && draft.program) settings.symbolFiles.push(openSymbols(elf, draft.program));
    else if (app !== undefined) addNeighbour(settings, app, draft.program);
    sysmodule.forEach((file, index) => addNeighbour(settings, file, draft.sysmodules[index]));
  },
};

/** The kernel is the one to listen, but by then the run folder has been written. */
export async function checkGdbPort(port: number | undefined): Promise<void> {
  if (!port) return;
  const server = createServer();
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    throw new UsageError(`cannot listen for GDB on port ${port}: ${reasonOf(error)}; --gdb 0 picks a free one`);
  }
  await once(server.close(), 'close');
}

/** What to tell the user when the server listens. */
export function invitation({ debug, program }: { debug?: DebugSettings; program?: Program }, port: number): string {
  const isOfProgram = ({ module }: SymbolFile): boolean =>
    program?.modules.some(({ name }) => name === module?.name) ?? false;
  const elf = debug?.symbolFiles.find(isOfProgram)?.path;
  const file = elf ? ` '${elf.replaceAll("'", "'\\''")}'` : '';
  return `waiting for GDB on port ${port}; connect with\n  gdb-multiarch${file} -ex 'target remote 127.0.0.1:${port}'`;
}
