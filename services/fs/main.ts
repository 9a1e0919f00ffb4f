import table from '#horizon/sysmodules/fs/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { FileSystemProxy } from './proxy';
import { RomfsStorage } from './romfs-storage';
import { insertSdCard } from './sd-card';

runSysmodule(table, (system) => {
  const romfs = system.settings.program?.romfs;
  const media = { sdCard: insertSdCard(system), romfs: romfs?.size ? new RomfsStorage(romfs) : undefined };
  return { 'fsp-srv': () => new FileSystemProxy(media) };
});
