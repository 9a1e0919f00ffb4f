import table from '#horizon/sysmodules/settings/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { SettingsServer } from './settings-server';
import { systemSettingsServer } from './system-settings-server';
import { initialValues } from './values';

runSysmodule(table, (system) => {
  const values = initialValues(system.settings.language);
  return {
    set: () => new SettingsServer(values, system.settings.firmware),
    'set:sys': () => systemSettingsServer(values, system),
    'set:cal': () => ({}),
  };
});
