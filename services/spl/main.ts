import table from '#horizon/sysmodules/spl/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { CryptoSession } from './crypto-session';
import { GeneralSession } from './general-session';
import { Platform } from './platform';
import { PrivilegedSession } from './privileged-session';

runSysmodule(table, (system) => {
  const platform = new Platform(system);
  const privileged = (): PrivilegedSession => new PrivilegedSession(platform);
  return {
    csrng: () => new GeneralSession(platform),
    'spl:': privileged,
    'spl:mig': () => new CryptoSession(platform),
    'spl:fs': privileged,
    'spl:ssl': privileged,
    'spl:es': privileged,
    'spl:manu': privileged,
  };
});
