import path from 'node:path';
import table from '#horizon/sysmodules/fs/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { AccessLog } from './access-log';
import { FileSystemProxy, type Media } from './proxy';
import { RomfsStorage } from './romfs-storage';
import { SaveDataStore } from './save-data/store';
import { insertSdCard } from './sd-card';

runSysmodule(table, (system) => {
  const { program, storage, runFolder } = system.settings;
  const sdCard = insertSdCard(system);
  const media: Media = {
    sdCard,
    sdCardChanged: system.createEvent(),
    saves: new SaveDataStore({
      folder: storage?.saves || path.join(runFolder, 'saves'),
      now: () => Math.floor(system.dateMs / 1000),
      warn: (message) => system.print(`fs: ${message}`),
    }),
    romfs: program?.romfs?.size ? new RomfsStorage(program.romfs) : undefined,
    accessLog: new AccessLog(sdCard),
  };
  return { 'fsp-srv': () => new FileSystemProxy(system, media), 'fsp-ldr': () => ({}), 'fsp-pr': () => ({}) };
});
