import table from '#horizon/sysmodules/am/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Application } from './application';
import { applicationProxy } from './application-proxy';
import { Shell } from './shell';

runSysmodule(table, (system) => {
  const shell = new Shell(system);
  const openProxy = ({ processId }: { processId: number }) => ({
    proxy: applicationProxy(new Application(shell, processId)),
  });
  return {
    appletOE: () => ({ openApplicationProxy: openProxy }),
    appletAE: () => ({ openSystemApplicationProxy: openProxy }),
  };
});
