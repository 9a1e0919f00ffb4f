// The commands of hid that run the motion sensors.
import type { Handler } from '#horizon/ipc/interface';
import { HidResult } from '#horizon/results/hid';
import type { IHidServer } from '#horizon/sysmodules/hid/server';
import { DEFAULT_DRIFT_MODE, DEFAULT_FUSION, type SixAxisSensors } from './six-axis-sensors';

type Hid = Handler<typeof IHidServer>;
export type SixAxisCommands = Pick<Hid, Extract<keyof Hid, `${string}${'SixAxis' | 'Gyroscope'}${string}`>>;

export function sixAxisCommands(sensors: SixAxisSensors): SixAxisCommands {
  return {
    startSixAxisSensor: ({ handle }) => sensors.start(handle),
    stopSixAxisSensor: ({ handle }) => sensors.stop(handle),
    isSixAxisSensorAtRest: ({ handle }) => ({ isAtRest: sensors.get(handle).isAtRest }),
    isSixAxisSensorFusionEnabled: ({ handle }) => ({ isEnabled: sensors.get(handle).isFusionEnabled }),
    enableSixAxisSensorFusion: ({ handle, isEnabled }) => void (sensors.get(handle).isFusionEnabled = isEnabled),
    setSixAxisSensorFusionParameters({ handle, revisePower, reviseRange }) {
      const sensor = sensors.get(handle);
      if (!(revisePower >= 0 && revisePower <= 1)) throw HidResult.InvalidSixAxisFusionRange;
      sensor.fusion = { revisePower, reviseRange };
    },
    getSixAxisSensorFusionParameters: ({ handle }) => sensors.get(handle).fusion,
    resetSixAxisSensorFusionParameters: ({ handle }) => void (sensors.get(handle).fusion = DEFAULT_FUSION),
    setGyroscopeZeroDriftMode: ({ handle, mode }) => void (sensors.get(handle).driftMode = mode),
    getGyroscopeZeroDriftMode: ({ handle }) => ({ mode: sensors.get(handle).driftMode }),
    resetGyroscopeZeroDriftMode: ({ handle }) => void (sensors.get(handle).driftMode = DEFAULT_DRIFT_MODE),
    isFirmwareUpdateAvailableForSixAxisSensor({ handle }) {
      sensors.get(handle);
      return { isAvailable: false };
    },
  };
}
