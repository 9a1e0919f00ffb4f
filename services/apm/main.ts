import table from '#horizon/sysmodules/apm/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Performance } from './performance';

runSysmodule(table, (system) => {
  const performance = new Performance(system);
  return { apm: () => performance, 'apm:p': () => performance, 'apm:sys': () => performance };
});
