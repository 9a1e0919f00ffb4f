import { statSync } from 'node:fs';
import path from 'node:path';
import { Option } from 'commander';
import { StorageSettings } from '#proto/storage';
import { UsageError } from '../errors';
import type { OptionGroup } from './group';

export const storageOptions: OptionGroup<{ sd?: string }> = {
  options: () => [
    new Option('--sd <dir>', 'the SD card, used in place (default: a fresh one at sd/ in the run folder)'),
  ],
  apply({ sd }, { settings }) {
    if (sd !== undefined && !statSync(sd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new UsageError(`--sd ${sd} is not a folder`);
    }
    settings.storage = StorageSettings.create({ sdCard: path.resolve(sd ?? path.join(settings.runFolder, 'sd')) });
  },
};
