// Turns a program into a running process.
import { alignUp, encode, encodeText, padding, u32 } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { HOMEBREW_META, type Module, type ProcessMeta } from '#horizon/formats/program';
import { parseCapabilities } from '#horizon/svc/capabilities';
import { PAGE_SIZE, Permission } from '#horizon/svc/memory';
import type { Program } from '#proto/program';
import type { Kernel } from '../kernel';
import { protectCode } from '../memory/aliases';
import { layoutOf } from '../memory/layout';
import type { Process, Role } from '../objects/process';
import { HomebrewLoader, LOADER_SIZE } from './homebrew';
import { commandLine, installModule, writeAt } from './image';

const ArgumentsHeader = struct({ allocatedSize: u32, length: u32, _reserved: padding(0x18) });
/** The program splits its command line into the room after it. */
const ARGUMENTS_SCRATCH_SIZE = 0x8000;

function createProcess(kernel: Kernel, meta: ProcessMeta, role: Role, codeSize: number): Process {
  return kernel.createProcess({
    ...meta,
    role,
    programId: BigInt(`0x${meta.programId}`),
    code: { address: layoutOf(meta.addressSpace).aslr.address, size: codeSize },
    capabilities: parseCapabilities(meta.capabilities),
    limit: role === 'application' ? kernel.applicationLimit : kernel.systemLimit,
  });
}

/** The modules lie one after another, and then the command line if there are arguments. */
function loadModules(kernel: Kernel, meta: ProcessMeta, role: Role, modules: Module[], argv: string[]): Process {
  const line = encodeText(commandLine(argv));
  const allocatedSize = argv.length > 1 ? alignUp(2 * line.length + ARGUMENTS_SCRATCH_SIZE, PAGE_SIZE) : 0;
  const codeSize = modules.reduce((total, { size }) => total + size, allocatedSize);
  const process = createProcess(kernel, meta, role, codeSize);
  let { address } = process.options.code;
  for (const module of modules) {
    installModule(process, address, module);
    address += module.size;
  }
  if (allocatedSize > 0) {
    writeAt(process, address, encode(ArgumentsHeader, { allocatedSize, length: line.length }));
    writeAt(process, address + ArgumentsHeader.size, line);
    protectCode(process.pageTable, address, allocatedSize, Permission.ReadWrite);
  }
  process.start(meta.mainPriority, meta.mainCore, meta.mainStackSize);
  return process;
}

/** The process stays for the whole run, ended or not. */
export function loadProgram(kernel: Kernel, program: Program, role: Role): Process {
  const { modules, meta = HOMEBREW_META, arguments: argv } = program;
  const [nro] = program.isNro ? modules : [];
  if (!nro) return loadModules(kernel, meta, role, modules, argv);
  const process = createProcess(kernel, meta, role, LOADER_SIZE);
  const { thread, handle } = process.start(meta.mainPriority, meta.mainCore, meta.mainStackSize);
  new HomebrewLoader(thread, handle).launch(nro, commandLine(argv));
  return process;
}
