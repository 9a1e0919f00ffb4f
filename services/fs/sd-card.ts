import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { localSecondsIn } from '#horizon/sysmodules/fs/local-time';
import type { System } from '#runtime/system';
import { EXFAT } from './volume/format';
import { TimeStamps } from './volume/time-stamps';
import { Volume } from './volume/volume';

const DEFAULT_SIZE = 32 * 2 ** 30;

export function insertSdCard(system: System): Volume {
  const { storage, program, runFolder, timezone, dateMs } = system.settings;
  const folder = storage?.sdCard || path.join(runFolder, 'sd');
  mkdirSync(folder, { recursive: true });
  const localSeconds = localSecondsIn(timezone);
  const overlayPath = program?.sdPath.split('/').filter(Boolean) ?? [];
  return new Volume({
    folder,
    format: EXFAT,
    size: storage?.sdCardSize || DEFAULT_SIZE,
    timeStamps: new TimeStamps(localSeconds(dateMs), () => localSeconds(system.dateMs)),
    overlay: program?.overlayFile ? { path: overlayPath, hostPath: program.overlayFile } : undefined,
  });
}
