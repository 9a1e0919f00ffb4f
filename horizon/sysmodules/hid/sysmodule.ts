import { defineSysmodule } from '../../sysmodule';
import { IIrSensorServer } from './ir-sensor';
import { IHidServer } from './server';

export default defineSysmodule({ name: 'hid', ports: { hid: IHidServer, irs: IIrSensorServer }, launchEarly: true });
