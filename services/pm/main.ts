import table, { BootMode } from '#horizon/sysmodules/pm/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { ProcessDirectory } from './process-directory';

runSysmodule(table, (system) => {
  const directory = new ProcessDirectory(system);
  let mode: number = BootMode.Normal;
  return {
    'pm:bm': () => ({ getBootMode: () => ({ mode }), setMaintenanceBoot: () => void (mode = BootMode.Maintenance) }),
    'pm:info': () => directory,
    'pm:dmnt': () => directory,
    'pm:shell': () => directory,
  };
});
