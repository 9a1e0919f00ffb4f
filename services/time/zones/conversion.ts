import type { Value } from '#horizon/binary/codec';
import { TimeResult } from '#horizon/results/time';
import type { CalendarAdditionalInfo, CalendarTime } from '#horizon/sysmodules/time/calendar';
import { typesOf, type LocalType, type Zone } from './zone';

export type Calendar = Value<typeof CalendarTime>;

export const SECONDS_PER_DAY = 86_400;
const MS_PER_SECOND = 1000;
/** After 400 years, dates fall on the same weekdays again. */
const CALENDAR_CYCLE = 146_097 * SECONDS_PER_DAY;
const MAX_YEAR = 0x7fff;

/** The POSIX time of a midnight in UTC. A month or day out of its range carries over. */
export function midnightOf(year: number, month: number, day: number): number {
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  return new Date(0).setUTCFullYear(year, month - 1, day) / MS_PER_SECOND;
}

export function dateOf(time: number): Date {
  return new Date(time * MS_PER_SECOND);
}

function typeAt({ initial, transitions, repeats }: Zone, time: number): LocalType {
  const excess = time - (transitions.at(-1)?.time ?? time);
  const listedTime = repeats && excess > 0 ? time - Math.ceil(excess / CALENDAR_CYCLE) * CALENDAR_CYCLE : time;
  return transitions.findLast((transition) => transition.time <= listedTime)?.type ?? initial;
}

export function toCalendarTime(
  zone: Zone,
  time: number,
): { calendar: Calendar; info: Value<typeof CalendarAdditionalInfo> } {
  const { utcOffset, isDaylightSaving, abbreviation } = typeAt(zone, time);
  const date = dateOf(time + utcOffset);
  const year = date.getUTCFullYear();
  if (Number.isNaN(year) || Math.abs(year) > MAX_YEAR) throw TimeResult.Overflowed;
  return {
    calendar: {
      year,
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
      hour: date.getUTCHours(),
      minute: date.getUTCMinutes(),
      second: date.getUTCSeconds(),
    },
    info: {
      dayOfWeek: date.getUTCDay(),
      dayOfYear: Math.floor((time + utcOffset - midnightOf(year, 1, 1)) / SECONDS_PER_DAY),
      abbreviation,
      isDaylightSaving: Number(isDaylightSaving),
      utcOffset,
    },
  };
}

/** None for a time that the clocks skipped, and two, the earlier first, for one that they repeated. */
export function toPosixTimes(zone: Zone, { year, month, day, hour, minute, second }: Calendar): number[] {
  const local = midnightOf(year, month, day) + (hour * 60 + minute) * 60 + second;
  const offsets = new Set(typesOf(zone).map(({ utcOffset }) => utcOffset));
  return [...offsets]
    .filter((offset) => typeAt(zone, local - offset).utcOffset === offset)
    .map((offset) => local - offset)
    .sort((a, b) => a - b);
}
