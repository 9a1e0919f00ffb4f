import { defineSysmodule } from '../../sysmodule';
import { IIrSensorServer } from './ir-sensor';
import { IHidbusServer, IHidDebugServer, IHidSystemServer } from './privileged';
import { IHidServer } from './server';

export default defineSysmodule({
  name: 'hid',
  ports: {
    hid: IHidServer,
    irs: IIrSensorServer,
    'hid:sys': IHidSystemServer,
    'hid:dbg': IHidDebugServer,
    hidbus: IHidbusServer,
  },
  launchEarly: true,
});
