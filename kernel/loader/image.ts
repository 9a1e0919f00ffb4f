import { closeSync, openSync, readSync } from 'node:fs';
import type { Module } from '#horizon/formats/program';
import { Permission } from '#horizon/svc/memory';
import type { Program } from '#proto/program';
import { protectCode } from '../memory/aliases';
import type { Process } from '../objects/process';

/** Fills in an image that was sent as a file's name. */
export function readImage(program: Program): void {
  const {
    imageFile,
    modules: [module],
  } = program;
  if (!imageFile || !module) return;
  const { path, offset, size } = imageFile;
  const file = openSync(path, 'r');
  try {
    module.image = new Uint8Array(size);
    if (readSync(file, module.image, 0, size, offset) < size) throw new Error(`${path} has been cut short`);
    program.imageFile = undefined;
  } finally {
    closeSync(file);
  }
}

/** Writes to mapped memory whatever its permission. */
export function writeAt({ pageTable }: Process, address: number, data: Uint8Array): void {
  pageTable.physical.write(pageTable.pagesOf(address, data.length), data);
}

/** Fills zeroed code memory with a module, and gives each segment its permission. */
export function installModule(process: Process, address: number, module: Module): void {
  const { name, image, rodataOffset, dataOffset, size, buildId } = module;
  writeAt(process, address, image);
  const protect = (start: number, end: number, permission: number): void => {
    if (end > start) protectCode(process.pageTable, address + start, end - start, permission);
  };
  protect(0, rodataOffset, Permission.ReadExecute);
  protect(rodataOffset, dataOffset, Permission.Read);
  protect(dataOffset, size, Permission.ReadWrite);
  process.modules.push({ name, address, size, buildId });
  process.kernel.debugging.moduleLoaded(process, address, module);
}

/** libnx splits at spaces outside double quotes, and knows no escapes. */
export function commandLine(argv: readonly string[]): string {
  return argv.map((argument) => (/\s/.test(argument) || argument === '' ? `"${argument}"` : argument)).join(' ');
}
