import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import {
  parseSaveRecord,
  SAVE_FOLDER_NAME,
  SAVE_RECORD_FILE,
  SaveRecordError,
} from '#horizon/sysmodules/fs/save-record';
import { StorageSettings } from '#proto/storage';
import { reasonOf, UsageError } from '../errors';
import { readSmallFile } from '../small-file';
import type { OptionGroup } from './group';
import { bytesOf } from './values';

/** The largest SDXC card. */
const MAX_CARD_SIZE = 2 * 2 ** 40;

function parseCardSize(text: string): number {
  const size = bytesOf(text);
  if (!(size > 0 && size <= MAX_CARD_SIZE)) {
    throw new InvalidArgumentError('Give a size above zero and up to 2T, with its unit, as in 512K, 64M or 32G.');
  }
  return size;
}

/** A folder that does not exist is made when the first save is. */
function checkSaves(folder: string): void {
  let current = folder;
  try {
    if (!statSync(folder, { throwIfNoEntry: false })) return;
    for (const name of readdirSync(folder).filter((name) => SAVE_FOLDER_NAME.test(name))) {
      current = path.join(folder, name, SAVE_RECORD_FILE);
      if (existsSync(current)) parseSaveRecord(readSmallFile(current).toString());
    }
  } catch (error) {
    if (error instanceof SaveRecordError) throw new UsageError(`--saves: ${current} ${error.message}`);
    throw new UsageError(`--saves: cannot read ${current}: ${reasonOf(error)}`);
  }
}

export const storageOptions: OptionGroup<{ sd?: string; sdSize?: number; saves?: string }> = {
  options: () => [
    new Option('--sd <dir>', 'the SD card, used in place (default: a fresh one at sd/ in the run folder)'),
    new Option('--sd-size <size>', "the SD card's capacity, as in 64M (default: 32G)").argParser(parseCardSize),
    new Option('--saves <dir>', 'keep save data here, from run to run (default: saves/ in the run folder)'),
  ],
  apply({ sd, sdSize, saves }, { settings }) {
    if (sd !== undefined && !statSync(sd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new UsageError(`--sd ${sd} is not a folder`);
    }
    if (saves !== undefined) checkSaves(saves);
    settings.storage = StorageSettings.create({
      sdCard: path.resolve(sd ?? path.join(settings.runFolder, 'sd')),
      sdCardSize: sdSize,
      saves: path.resolve(saves ?? path.join(settings.runFolder, 'saves')),
    });
  },
};
