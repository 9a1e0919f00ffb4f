import table from '#horizon/sysmodules/hid/sysmodule';
import { runSysmodule } from '#runtime/sysmodule';
import { Devices } from './devices';
import { hidServer } from './hid-server';
import { irSensorServer } from './ir-sensor-server';

runSysmodule(table, (system) => {
  const hid = hidServer(new Devices(system), system);
  const irs = irSensorServer(system);
  const nothing = () => ({});
  return { hid: () => hid, irs: () => irs, 'hid:sys': nothing, 'hid:dbg': nothing, hidbus: nothing };
});
