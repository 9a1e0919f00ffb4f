import table from '#horizon/sysmodules/hid/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Devices } from './devices';
import { hidServer } from './hid-server';
import { irSensorServer } from './ir-sensor-server';

runSysmodule(table, (system) => {
  const hid = hidServer(new Devices(system), system);
  const irs = irSensorServer(system);
  return { hid: () => hid, irs: () => irs };
});
