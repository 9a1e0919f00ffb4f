import table from '#horizon/sysmodules/time/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Clocks } from './clocks';
import { StaticService, type Permissions } from './static-service';
import { DeviceZone } from './time-zone-service';

runSysmodule(table, (system) => {
  const clocks = new Clocks(system);
  const zone = new DeviceZone(system.settings.timezone);
  const port = (permissions: Permissions) => () => new StaticService(clocks, zone, permissions);
  return {
    'time:u': port({}),
    'time:a': port({ localClock: true, timeZone: true }),
    'time:s': port({ networkClock: true }),
    'time:r': port({}),
    'time:su': port({}),
  };
});
