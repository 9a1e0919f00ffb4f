import type { Handler } from '#horizon/ipc/interface';
import table, { type IStaticService } from '#horizon/sysmodules/nifm/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Connection } from './connection';
import { GeneralService, Privilege } from './general-service';

runSysmodule(table, (system) => {
  const connection = new Connection(system);
  let lastClientId = 0;
  const port = (privilege: Privilege) => (): Handler<typeof IStaticService> => {
    const create = () => ({ service: new GeneralService(system, connection, ++lastClientId, privilege) });
    return { createGeneralService: create, createGeneralServiceOld: create };
  };
  return { 'nifm:u': port(Privilege.User), 'nifm:s': port(Privilege.System), 'nifm:a': port(Privilege.Admin) };
});
