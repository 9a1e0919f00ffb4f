import type { Handler } from '#horizon/ipc/interface';
import type { IAppletResource, IHidServer } from '#horizon/sysmodules/hid/server';
import type { System } from '#runtime/system';
import type { Devices } from './devices';
import { Motors } from './npad/motors';
import { npadCommands } from './npad/npad-commands';
import { sixAxisCommands } from './npad/six-axis-commands';
import { vibrationCommands } from './npad/vibration-commands';

export function hidServer(devices: Devices, system: System): Handler<typeof IHidServer> {
  const { npads, sensors } = devices;
  // Every client gets this one object, so it is disposed when the last of them has left.
  const resource: Handler<typeof IAppletResource> = {
    getSharedMemoryHandle: () => ({ memory: devices.memory }),
    dispose() {
      sensors.stopAll();
      npads.reset();
    },
  };
  return {
    ...npadCommands(npads, system),
    ...sixAxisCommands(sensors),
    ...vibrationCommands(new Motors(npads, system)),
    createAppletResource: () => ({ resource }),
    activateNpad: () => devices.activate(npads),
    activateNpadWithRevision: () => devices.activate(npads),
    deactivateNpad: () => devices.deactivate(npads),
    activateTouchScreen: () => devices.activate(devices.touchScreen),
    activateMouse: () => devices.activate(devices.mouse),
    activateKeyboard: () => devices.activate(devices.keyboard),
    sendKeyboardLockKeyEvent: ({ events }) => devices.keyboard.applyLockEvents(events),
    isFirmwareUpdateNeededForNotification: () => ({ isNeeded: false }),
  };
}
