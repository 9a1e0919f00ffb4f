import type { Client } from '#horizon/ipc/interface';
import { FS_PORT, IFileSystemProxy, type IFileSystem } from '#horizon/sysmodules/fs/sysmodule';
import type { System } from './system';

export type SdCard = Client<typeof IFileSystem>;

/** Opens the SD card through fs, so that its rules hold for a sysmodule as they do for a guest. */
export async function openSdCard(system: System): Promise<SdCard> {
  const proxy = await system.connect(FS_PORT, IFileSystemProxy);
  try {
    return (await proxy.call('OpenSdCardFileSystem', {})).fileSystem;
  } finally {
    proxy.close();
  }
}
