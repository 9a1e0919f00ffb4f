import { bool, s32, s64, s64Number, string } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { copyHandle, list, mapped, object, pointer } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { CalendarAdditionalInfo, CalendarTime, LocationName, TimeZoneRule } from './calendar';
import { SteadyClockTimePoint, SystemClockContext } from './clocks';

const FILES_KEEP_TIME = 'files and screenshots are still stamped by the date and zone that the run was given';

export const ISystemClock = defineInterface('ISystemClock', {
  GetCurrentTime: { id: 0, out: { time: s64 } },
  SetCurrentTime: { id: 1, in: { time: s64 }, partial: FILES_KEEP_TIME },
  GetSystemClockContext: { id: 2, out: { context: SystemClockContext } },
  SetSystemClockContext: { id: 3, in: { context: SystemClockContext }, partial: FILES_KEEP_TIME },
  GetOperationEventReadableHandle: missing(4),
});

export const ISteadyClock = defineInterface('ISteadyClock', {
  GetCurrentTimePoint: { id: 0, out: { point: SteadyClockTimePoint } },
  GetTestOffset: missing(2),
  SetTestOffset: missing(3),
  GetRtcValue: missing(100),
  IsRtcResetDetected: missing(101),
  GetSetupResultValue: missing(102),
  GetInternalOffset: { id: 200, since: '3.0.0', out: { offsetNs: s64 } },
});

const CALENDAR = { calendar: CalendarTime, info: CalendarAdditionalInfo };
const POSIX_TIMES = { count: s32, times: pointer(list(s64Number)) };

export const ITimeZoneService = defineInterface('ITimeZoneService', {
  GetDeviceLocationName: { id: 0, out: { name: LocationName } },
  SetDeviceLocationName: { id: 1, in: { name: LocationName }, partial: FILES_KEEP_TIME },
  GetTotalLocationNameCount: { id: 2, out: { count: s32 } },
  LoadLocationNameList: { id: 3, in: { index: s32 }, out: { count: s32, names: mapped(list(LocationName)) } },
  LoadTimeZoneRule: { id: 4, in: { name: LocationName }, out: { rule: mapped(TimeZoneRule) } },
  GetTimeZoneRuleVersion: { id: 5, since: '2.0.0', out: { version: string(0x10) } },
  GetDeviceLocationNameAndUpdatedTime: missing(6),
  SetDeviceLocationNameWithTimeZoneRule: missing(7),
  ParseTimeZoneBinary: missing(8),
  GetDeviceLocationNameOperationEventReadableHandle: missing(20),
  ToCalendarTime: { id: 100, in: { time: s64Number, rule: mapped(TimeZoneRule) }, out: CALENDAR },
  ToCalendarTimeWithMyRule: { id: 101, in: { time: s64Number }, out: CALENDAR },
  ToPosixTime: { id: 201, in: { calendar: CalendarTime, rule: mapped(TimeZoneRule) }, out: POSIX_TIMES },
  ToPosixTimeWithMyRule: { id: 202, in: { calendar: CalendarTime }, out: POSIX_TIMES },
});

export const IStaticService = defineInterface('IStaticService', {
  GetStandardUserSystemClock: { id: 0, out: { clock: object(ISystemClock) } },
  GetStandardNetworkSystemClock: { id: 1, out: { clock: object(ISystemClock) } },
  GetStandardSteadyClock: { id: 2, out: { clock: object(ISteadyClock) } },
  GetTimeZoneService: { id: 3, out: { service: object(ITimeZoneService) } },
  GetStandardLocalSystemClock: { id: 4, out: { clock: object(ISystemClock) } },
  GetEphemeralNetworkSystemClock: missing(5),
  GetSharedMemoryNativeHandle: { id: 20, since: '6.0.0', out: { memory: copyHandle } },
  SetStandardSteadyClockInternalOffset: missing(50),
  GetStandardSteadyClockRtcValue: missing(51),
  IsStandardUserSystemClockAutomaticCorrectionEnabled: { id: 100, out: { isEnabled: bool } },
  SetStandardUserSystemClockAutomaticCorrectionEnabled: { id: 101, in: { isEnabled: bool } },
  GetStandardUserSystemClockInitialYear: missing(102),
  IsStandardNetworkSystemClockAccuracySufficient: { id: 200, since: '3.0.0', out: { isSufficient: bool } },
  GetStandardUserSystemClockAutomaticCorrectionUpdatedTime: missing(201),
  CalculateMonotonicSystemClockBaseTimePoint: missing(300),
  GetClockSnapshot: missing(400),
  GetClockSnapshotFromSystemClockContext: missing(401),
  CalculateStandardUserSystemClockDifferenceByUser: missing(500),
  CalculateSpanBetween: missing(501),
});

export default defineSysmodule({
  name: 'time',
  facesHost: true,
  ports: {
    'time:u': IStaticService,
    'time:a': IStaticService,
    'time:s': IStaticService,
    'time:r': IStaticService,
    'time:su': IStaticService,
  },
  launchEarly: true,
});
