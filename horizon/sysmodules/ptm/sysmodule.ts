// Power and temperature.
import { bool, f32, f64, s32, u32, u8 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle, object } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

export const ChargerType = { Unconnected: 0, EnoughPower: 1 } as const;

export const BatteryVoltageState = { NeedsShutdown: 0, NeedsSleep: 1, NoPerformanceBoost: 2, Normal: 3 } as const;

const FLAG = { isEnabled: bool };
const SCRIPTED_CHARGE = 'It can be read back; only the input script changes the charge';

export const IPsmSession = defineInterface('IPsmSession', {
  BindStateChangeEvent: { id: 0, out: { event: copyHandle } },
  UnbindStateChangeEvent: { id: 1 },
  SetChargerTypeChangeEventEnabled: { id: 2, in: FLAG },
  SetPowerSupplyChangeEventEnabled: { id: 3, in: FLAG },
  SetBatteryVoltageStateChangeEventEnabled: { id: 4, in: FLAG },
});

export const IPsmServer = defineInterface('IPsmServer', {
  GetBatteryChargePercentage: { id: 0, out: { percent: u32 } },
  GetChargerType: { id: 1, out: { type: u32 } },
  EnableBatteryCharging: { id: 2, partial: SCRIPTED_CHARGE },
  DisableBatteryCharging: { id: 3, partial: SCRIPTED_CHARGE },
  IsBatteryChargingEnabled: { id: 4, out: FLAG },
  AcquireControllerPowerSupply: missing(5),
  ReleaseControllerPowerSupply: missing(6),
  OpenSession: { id: 7, out: { session: object(IPsmSession) } },
  EnableEnoughPowerChargeEmulation: missing(8),
  DisableEnoughPowerChargeEmulation: missing(9),
  EnableFastBatteryCharging: missing(10),
  DisableFastBatteryCharging: missing(11),
  GetBatteryVoltageState: { id: 12, out: { state: u32 } },
  GetRawBatteryChargePercentage: { id: 13, out: { percent: f64 } },
  IsEnoughPowerSupplied: { id: 14, out: { isSupplied: bool } },
  GetBatteryAgePercentage: { id: 15, out: { percent: f64 } },
  GetBatteryChargeInfoEvent: missing(16),
  GetBatteryChargeInfoFields: missing(17),
  GetBatteryChargeCalibratedEvent: missing(18),
});

/** The sensor's own temperature is the board's, and its external one the SoC's. */
export const SensorLocation = { Internal: 0, External: 1 } as const;
export const SensorDeviceCode = { Internal: 0x41000001, External: 0x41000002 } as const;

export const IMeasurementSession = defineInterface('ISession', {
  GetTemperatureRange: missing(0),
  SetMeasurementMode: missing(2),
  GetTemperature: { id: 4, since: '10.0.0', out: { celsius: f32 } },
});

export const IMeasurementServer = defineInterface('IMeasurementServer', {
  GetTemperatureRange: { id: 0, until: '17.0.0', in: { _location: u8 }, out: { min: s32, max: s32 } },
  GetTemperature: { id: 1, until: '17.0.0', in: { location: u8 }, out: { celsius: s32 } },
  SetMeasurementMode: missing(2),
  GetTemperatureMilliC: { id: 3, until: '14.0.0', in: { location: u8 }, out: { milliCelsius: s32 } },
  OpenSession: { id: 4, since: '8.0.0', in: { deviceCode: u32 }, out: { session: object(IMeasurementSession) } },
});

export default defineSysmodule({ name: 'ptm', ports: { psm: IPsmServer, ts: IMeasurementServer } });
