import table from '#horizon/sysmodules/fatal/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { FatalService } from './service';

runSysmodule(table, (system) => ({ 'fatal:u': () => new FatalService(system) }));
