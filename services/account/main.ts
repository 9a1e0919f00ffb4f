import table from '#horizon/sysmodules/account/sysmodule';
import { DEFAULT_USER } from '#horizon/sysmodules/account/users';
import { runSysmodule } from '#runtime/sysmodule';
import { AccountService } from './account-service';
import { Profile } from './profile';

runSysmodule(table, (system) => {
  const profile = new Profile(DEFAULT_USER, Math.floor(system.settings.dateMs / 1000));
  const open = (): AccountService => new AccountService(profile);
  return { 'acc:u0': open, 'acc:u1': open, 'acc:su': open };
});
