import { describe, expect, it } from 'vitest';
import { decode, encode, zeroed } from '#horizon/binary/codec';
import { TimeResult } from '#horizon/results/time';
import { TimeZoneRule } from '#horizon/sysmodules/time/calendar';
import { toCalendarTime, toPosixTimes } from './conversion';
import { ZoneDatabase } from './database';
import { fromRule, toRule } from './zone';

const database = new ZoneDatabase();
const seconds = (iso: string) => Date.parse(iso) / 1000;

/** As a program has it: after a trip through its memory. */
const load = (name: string) => fromRule(decode(TimeZoneRule, encode(TimeZoneRule, toRule(database.load(name)!))));

function failureOf(work: () => unknown) {
  try {
    return work();
  } catch (thrown) {
    return thrown;
  }
}

describe('time zones', () => {
  const zones = ['America/New_York', 'Europe/London', 'Europe/Dublin', 'Australia/Lord_Howe', 'Asia/Kathmandu'];

  it.each([...zones, 'America/Santiago', 'Asia/Jerusalem'])('agree with ICU on %s, for centuries', (timeZone) => {
    const zone = load(timeZone);
    const icu = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    const future = zone.transitions
      .filter(({ time }) => time > seconds('2030-01-01'))
      .filter((_, index) => index % 7 === 0);
    const edges = future.flatMap(({ time }) => [time - 1, time]);
    for (const time of [...edges, ...['1985-07-01', '2021-01-15', '2900-01-15', '2900-07-15'].map(seconds)]) {
      const expected = icu
        .format(time * 1000)
        .split(/\D/)
        .map(Number);
      expect(Object.values(toCalendarTime(zone, time).calendar)).toEqual(expected);
    }
  });

  it('tell the abbreviation, daylight saving and the place in the week and the year', () => {
    expect(toCalendarTime(load('Europe/Berlin'), seconds('2024-07-01T12:00Z')).info).toEqual({
      abbreviation: 'CEST',
      isDaylightSaving: 1,
      utcOffset: 7200,
      dayOfWeek: 1,
      dayOfYear: 182,
    });
  });

  it('find no time in a gap, and two in an overlap', () => {
    const at = (month: number, day: number, hour: number) =>
      toPosixTimes(load('America/New_York'), { year: 2024, month, day, hour, minute: 30, second: 0 });
    expect(at(3, 10, 2)).toEqual([]);
    expect(at(11, 3, 1)).toEqual([seconds('2024-11-03T05:30Z'), seconds('2024-11-03T06:30Z')]);
  });

  it('are found in any letter case, and by the aliases that --timezone accepts', () => {
    expect(['asia/kolkata', 'PST'].map((name) => database.spell(name))).toEqual([
      'Asia/Kolkata',
      'America/Los_Angeles',
    ]);
  });

  it('all fit in a rule', () => {
    expect(database.names).toContain('Asia/Tokyo');
    for (const name of database.names) expect(toRule(database.load(name)!).transitionCount).toBeLessThanOrEqual(1000);
  });

  it('refuse a broken rule and a time out of range', () => {
    expect(failureOf(() => fromRule({ ...zeroed(TimeZoneRule), transitionCount: 1001 }))).toBe(TimeResult.OutOfRange);
    expect(failureOf(() => fromRule({ ...zeroed(TimeZoneRule), defaultType: -1 }))).toBe(TimeResult.OutOfRange);
    expect(failureOf(() => toCalendarTime(load('UTC'), 2 ** 62))).toBe(TimeResult.Overflowed);
  });
});
