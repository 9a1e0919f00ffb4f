import { array, bool, byteArray, s16, s32, s64Number, s8, string, u32, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';

export const LocationName = string(0x24);

/** Months and days count from 1. */
export const CalendarTime = struct({ year: s16, month: s8, day: s8, hour: s8, minute: s8, second: s8 });

export const CalendarAdditionalInfo = struct({
  dayOfWeek: u32,
  dayOfYear: u32,
  abbreviation: string(8),
  isDaylightSaving: u32,
  utcOffset: s32,
});

export const MAX_TRANSITIONS = 1000;
export const MAX_LOCAL_TYPES = 128;
export const MAX_ABBREVIATION_BYTES = 512;

const LocalTimeType = struct({ utcOffset: s32, isDaylightSaving: bool, abbreviationIndex: s32 }, { size: 0x10 });

/** What a program keeps of a zone, and passes back with each conversion. */
export const TimeZoneRule = struct(
  {
    transitionCount: s32,
    typeCount: s32,
    abbreviationBytes: s32,
    _repeatsBackwards: bool,
    /** Whether later times follow the last 400 years of the transitions. */
    repeatsForwards: bool,
    transitionTimes: array(s64Number, MAX_TRANSITIONS),
    transitionTypes: array(u8, MAX_TRANSITIONS),
    types: array(LocalTimeType, MAX_LOCAL_TYPES),
    abbreviations: byteArray(MAX_ABBREVIATION_BYTES),
    /** In force before the first transition. */
    defaultType: s32,
  },
  { size: 0x4000 },
);
