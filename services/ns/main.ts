import table from '#horizon/sysmodules/ns/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { ApplicationManager } from './application-manager';

/** Behind an interface whose commands are all missing. */
const NO_COMMANDS = {};

runSysmodule(table, (system) => {
  const manager = new ApplicationManager(system);
  const getter = {
    getReadOnlyApplicationControlDataInterface: () => ({ service: manager }),
    getApplicationManagerInterface: () => ({ service: manager }),
    getContentManagementInterface: () => ({ service: manager }),
    getECommerceInterface: () => ({ service: NO_COMMANDS }),
    getFactoryResetInterface: () => ({ service: NO_COMMANDS }),
    getDownloadTaskInterface: () => ({ service: NO_COMMANDS }),
  };
  return {
    'ns:am': () => manager,
    'ns:am2': () => getter,
    'ns:ec': () => getter,
    'ns:rid': () => getter,
    'ns:ro': () => getter,
    'ns:rt': () => getter,
    'ns:web': () => getter,
    'ns:dev': () => NO_COMMANDS,
    'ns:su': () => NO_COMMANDS,
    'ns:vm': () => NO_COMMANDS,
  };
});
