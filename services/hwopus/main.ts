import table from '#horizon/sysmodules/hwopus/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { DecoderManager } from './manager';

runSysmodule(table, () => {
  const manager = new DecoderManager();
  return { hwopus: () => manager };
});
