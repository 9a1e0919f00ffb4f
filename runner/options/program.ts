import { statSync } from 'node:fs';
import path from 'node:path';
import { Option } from 'commander';
import { UsageError } from '../errors';
import { openProgram } from '../program/open';
import type { OptionGroup } from './group';
import { repeated } from './values';

export const programOptions: OptionGroup<{ romfs?: string; sysmodule?: string[] }> = {
  options: () => [
    new Option('--romfs <file>', "a romfs image, as the program's data storage"),
    new Option('--sysmodule <file>', 'start a homebrew sysmodule beside the program; repeatable').argParser(
      repeated(String),
    ),
  ],
  apply({ romfs, sysmodule = [] }, draft) {
    draft.sysmodules = sysmodule.map((file) => ({ ...openProgram(file).program, arguments: [path.basename(file)] }));
    if (romfs === undefined || !draft.settings.program) return;
    const stats = statSync(romfs, { throwIfNoEntry: false });
    if (!stats?.isFile())
      throw new UsageError(`--romfs ${romfs} ${stats ? 'is not a file; give an image' : 'does not exist'}`);
    draft.settings.program.romfs = { path: path.resolve(romfs), offset: 0, size: stats.size };
  },
};
