import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { TimeResult } from '#horizon/results/time';
import type { ITimeZoneService } from '#horizon/sysmodules/time/sysmodule';
import { toCalendarTime, toPosixTimes, type Calendar } from './zones/conversion';
import { ZoneDatabase } from './zones/database';
import { fromRule, toRule, type Zone } from './zones/zone';

type In = Inputs<typeof ITimeZoneService>;
type Out = Outputs<typeof ITimeZoneService>;

/** The zone that the console is set to. */
export class DeviceZone {
  readonly database = new ZoneDatabase();
  name: string;
  zone: Zone;

  constructor(given: string) {
    this.name = this.database.spell(given);
    const zone = this.database.load(this.name);
    if (!zone) throw new Error(`the host's time zone database has no zone ${given}`);
    this.zone = zone;
  }
}

function posixTimes(zone: Zone, calendar: Calendar, capacity: number): Out['ToPosixTime'] {
  const times = toPosixTimes(zone, calendar).slice(0, capacity);
  return { count: times.length, times };
}

export class TimeZoneService implements Handler<typeof ITimeZoneService> {
  constructor(
    private readonly device: DeviceZone,
    private readonly mayChangeZone: boolean,
  ) {}

  getDeviceLocationName(): Out['GetDeviceLocationName'] {
    return { name: this.device.name };
  }

  setDeviceLocationName({ name }: In['SetDeviceLocationName']): void {
    if (!this.mayChangeZone) throw TimeResult.PermissionDenied;
    this.device.zone = this.load(name);
    this.device.name = name;
  }

  getTotalLocationNameCount(): Out['GetTotalLocationNameCount'] {
    return { count: this.device.database.names.length };
  }

  loadLocationNameList({ index, namesCapacity }: In['LoadLocationNameList']): Out['LoadLocationNameList'] {
    if (index < 0) throw TimeResult.OutOfRange;
    const names = this.device.database.names.slice(index, index + namesCapacity);
    return { count: names.length, names };
  }

  loadTimeZoneRule({ name }: In['LoadTimeZoneRule']): Out['LoadTimeZoneRule'] {
    return { rule: toRule(this.load(name)) };
  }

  getTimeZoneRuleVersion(): Out['GetTimeZoneRuleVersion'] {
    return { version: this.device.database.version };
  }

  toCalendarTime({ time, rule }: In['ToCalendarTime']): Out['ToCalendarTime'] {
    return toCalendarTime(fromRule(rule), time);
  }

  toCalendarTimeWithMyRule({ time }: In['ToCalendarTimeWithMyRule']): Out['ToCalendarTimeWithMyRule'] {
    return toCalendarTime(this.device.zone, time);
  }

  toPosixTime({ calendar, rule, timesCapacity }: In['ToPosixTime']): Out['ToPosixTime'] {
    return posixTimes(fromRule(rule), calendar, timesCapacity);
  }

  toPosixTimeWithMyRule({ calendar, timesCapacity }: In['ToPosixTimeWithMyRule']): Out['ToPosixTimeWithMyRule'] {
    return posixTimes(this.device.zone, calendar, timesCapacity);
  }

  private load(name: string): Zone {
    const { database } = this.device;
    const zone = database.names.includes(name) ? database.load(name) : undefined;
    if (!zone) throw TimeResult.TimeZoneNotFound;
    return zone;
  }
}
