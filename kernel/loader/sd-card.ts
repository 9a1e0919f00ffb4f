import { executableSizeOf, NRO_HEADER_SIZE, parseNro } from '#horizon/formats/nro';
import { MAX_MODULE_SIZE, sourceOf, type Module } from '#horizon/formats/program';
import { OpenMode } from '#horizon/sysmodules/fs/file-system';
import { IFileSystemProxy } from '#horizon/sysmodules/fs/sysmodule';
import { connectAs } from '../ipc/kernel-client';
import type { Kernel } from '../kernel';

/** Goes through fs, as the console's loader does. A failure ends the run, so nothing is closed after one. */
export async function readNroFromCard(kernel: Kernel, path: string): Promise<Module> {
  const proxy = await connectAs(kernel, 'loader', 'fsp-srv', IFileSystemProxy);
  const { fileSystem } = await proxy.call('OpenSdCardFileSystem', {});
  const { file } = await fileSystem.call('OpenFile', { path: path.replace(/^sdmc:/, ''), mode: OpenMode.Read });
  const read = async (size: number) =>
    sourceOf((await file.call('Read', { offset: 0, size, dataCapacity: size })).data);
  const size = executableSizeOf(await read(NRO_HEADER_SIZE));
  const { module } = parseNro(await read(Math.min(size, MAX_MODULE_SIZE)), path.split('/').at(-1) ?? path);
  for (const session of [file, fileSystem, proxy]) session.close();
  return module;
}
