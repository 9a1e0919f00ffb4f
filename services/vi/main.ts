import table from '#horizon/sysmodules/vi/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Display } from './display';
import { Privilege, RootService } from './display-services';

runSysmodule(table, (system) => {
  const display = new Display(system);
  return {
    'vi:u': () => new RootService(display, Privilege.Application),
    'vi:s': () => new RootService(display, Privilege.System),
    'vi:m': () => new RootService(display, Privilege.Manager),
  };
});
