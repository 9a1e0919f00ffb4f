import type { Inputs } from '#horizon/ipc/interface';
import table, { type IDebugMonitorInterface } from '#horizon/sysmodules/ro/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import type { ProcessModules } from './process-modules';
import { RoSession } from './session';

runSysmodule(table, (system) => {
  const clients = new Map<number, ProcessModules>();
  const open = (): RoSession => new RoSession(system, clients);
  return {
    'ldr:ro': open,
    'ro:1': open,
    'ro:dmnt': () => ({
      getProcessModuleInfo({
        processId,
        modulesCapacity,
      }: Inputs<typeof IDebugMonitorInterface>['GetProcessModuleInfo']) {
        const modules = clients.get(processId)?.list().slice(0, modulesCapacity) ?? [];
        return { count: modules.length, modules };
      },
    }),
  };
});
