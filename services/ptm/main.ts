import table from '#horizon/sysmodules/ptm/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { measurementServer } from './measurement-server';
import { PsmServer } from './psm-server';

runSysmodule(table, (system) => {
  const psm = new PsmServer(system);
  const ts = measurementServer(system);
  return { psm: () => psm, ts: () => ts };
});
