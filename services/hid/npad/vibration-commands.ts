// The commands of hid that drive the motors.
import type { Handler } from '#horizon/ipc/interface';
import { HidResult } from '#horizon/results/hid';
import { DeviceIndex, StyleIndex } from '#horizon/sysmodules/hid/npad';
import type { IHidServer } from '#horizon/sysmodules/hid/server';
import { checkMotorHandle, isShaking, STILL, type Motors, type Vibration } from './motors';

type Hid = Handler<typeof IHidServer>;
export type VibrationCommands = Pick<Hid, Extract<keyof Hid, `${string}Vibration${string}`>>;

const MotorType = { LinearResonantActuator: 1, GcErm: 2, N64: 3 } as const;
const MotorPosition = { None: 0, Left: 1, Right: 2 } as const;
const GcErmCommand = { Stop: 0, Start: 1 } as const;

/** These controllers have one motor, which is either on or off. */
const SINGLE_MOTOR_TYPES = new Map<number, number>([
  [StyleIndex.Gc, MotorType.GcErm],
  [StyleIndex.Lagon, MotorType.N64],
]);
const FULL_POWER: Vibration = { ...STILL, lowAmplitude: 1, highAmplitude: 1 };

export function vibrationCommands(motors: Motors): VibrationCommands {
  return {
    createActiveVibrationDeviceList: () => ({
      devices: { activateVibrationDevice: ({ handle }) => motors.activate(handle) },
    }),
    getVibrationDeviceInfo({ handle }) {
      checkMotorHandle(handle);
      const type = SINGLE_MOTOR_TYPES.get(handle.styleIndex);
      if (type) return { type, position: MotorPosition.None };
      const position = handle.deviceIndex === DeviceIndex.Right ? MotorPosition.Right : MotorPosition.Left;
      return { type: MotorType.LinearResonantActuator, position };
    },
    sendVibrationValue: ({ handle, value }) => motors.send(handle, value),
    sendVibrationValues({ handles, values }) {
      if (handles.length !== values.length) throw HidResult.VibrationArraySizeMismatch;
      handles.forEach((handle, index) => motors.send(handle, values[index] ?? STILL));
    },
    getActualVibrationValue: ({ handle }) => ({ value: motors.vibrationOf(handle) }),
    sendVibrationGcErmCommand: ({ handle, command }) =>
      motors.send(handle, command === GcErmCommand.Start ? FULL_POWER : STILL),
    getActualVibrationGcErmCommand: ({ handle }) => ({
      command: isShaking(motors.vibrationOf(handle)) ? GcErmCommand.Start : GcErmCommand.Stop,
    }),
    permitVibration: ({ isPermitted }) => void (motors.isPermitted = isPermitted),
    isVibrationPermitted: () => ({ isPermitted: motors.isPermitted }),
    beginPermitVibrationSession: () => void (motors.isInPermitSession = true),
    endPermitVibrationSession: () => void (motors.isInPermitSession = false),
    isVibrationDeviceMounted: ({ handle }) => ({ isMounted: motors.isMounted(handle) }),
  };
}
