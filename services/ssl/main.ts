import table from '#horizon/sysmodules/ssl/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Library } from './library';
import { SslService } from './service';

runSysmodule(table, (system) => {
  const library = new Library(system);
  return { ssl: () => new SslService(library, false), 'ssl:s': () => new SslService(library, true) };
});
