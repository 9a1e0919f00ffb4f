import { bool, s32, u32 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { object } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

export const PerformanceMode = { Normal: 0, Boost: 1 } as const;

export const CpuBoostMode = { Normal: 0, FastLoad: 1, PowerSaving: 2 } as const;

export const FIXED_CLOCKS = 'The choice is kept and reported, but the emulated clock rates are fixed';

export const ISession = defineInterface('ISession', {
  SetPerformanceConfiguration: { id: 0, in: { mode: s32, configuration: u32 }, partial: FIXED_CLOCKS },
  GetPerformanceConfiguration: { id: 1, in: { mode: s32 }, out: { configuration: u32 } },
  SetCpuOverclockEnabled: missing(2),
});

export const IManager = defineInterface('IManager', {
  OpenSession: { id: 0, out: { session: object(ISession) } },
  GetPerformanceMode: { id: 1, out: { mode: s32 } },
  IsCpuOverclockEnabled: { id: 6, since: '7.0.0', out: { isEnabled: bool } },
});

/** The console dropped apm:p in 8.0.0, but older libnx asks for it first. */
export const IManagerPrivileged = defineInterface('IManagerPrivileged', {
  OpenSession: { id: 0, out: { session: object(ISession) } },
});

export const ISystemManager = defineInterface('ISystemManager', {
  RequestPerformanceMode: missing(0),
  GetPerformanceEvent: missing(1),
  GetThrottlingState: missing(2),
  GetLastThrottlingState: missing(3),
  ClearLastThrottlingState: missing(4),
  LoadAndApplySettings: missing(5),
  SetCpuBoostMode: { id: 6, since: '7.0.0', in: { mode: u32 }, partial: FIXED_CLOCKS },
  GetCurrentPerformanceConfiguration: { id: 7, since: '7.0.0', out: { configuration: u32 } },
});

export default defineSysmodule({
  name: 'apm',
  ports: { apm: IManager, 'apm:p': IManagerPrivileged, 'apm:sys': ISystemManager },
  launchEarly: true,
});
