import type { Handler } from '#horizon/ipc/interface';
import { SensorDeviceCode, SensorLocation, type IMeasurementServer } from '#horizon/sysmodules/ptm/sysmodule';
import type { System } from '#runtime/system';

const BOARD_CELSIUS = 35;
const IDLE_SOC_CELSIUS = 40;
const SENSOR_RANGE = { min: 0, max: 127 };

export function measurementServer(system: System): Handler<typeof IMeasurementServer> {
  let socCelsius = IDLE_SOC_CELSIUS;
  system.onUserAction(({ action }) => {
    if (action?.$case === 'temperatureCelsius') socCelsius = action.value;
  });
  const measure = (location: number): number => (location === SensorLocation.External ? socCelsius : BOARD_CELSIUS);
  return {
    getTemperatureRange: () => SENSOR_RANGE,
    getTemperature: ({ location }) => ({ celsius: Math.floor(measure(location)) }),
    getTemperatureMilliC: ({ location }) => ({ milliCelsius: Math.round(measure(location) * 1000) }),
    openSession({ deviceCode }) {
      const location = deviceCode === SensorDeviceCode.External ? SensorLocation.External : SensorLocation.Internal;
      return { session: { getTemperature: () => ({ celsius: measure(location) }) } };
    },
  };
}
