import table from '#horizon/sysmodules/lm/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Logger } from './logger';

runSysmodule(table, (system) => ({
  lm: () => ({ openLogger: () => ({ logger: new Logger((line) => system.print(line)) }) }),
}));
