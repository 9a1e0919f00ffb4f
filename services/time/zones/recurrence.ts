// The yearly changes that a POSIX TZ string describes, such as `CET-1CEST,M3.5.0,M10.5.0/3`.
import { dateOf, midnightOf, SECONDS_PER_DAY } from './conversion';
import type { LocalType, Transition } from './zone';

const NAME = '(?:<([^>]+)>|([A-Za-z]+))';
const CLOCK = '([-+]?[\\d:]+)';
const ZONES = new RegExp(`^${NAME}${CLOCK}${NAME}${CLOCK}?$`);
const CHANGE = new RegExp(`^M(\\d+)\\.(\\d)\\.(\\d)(?:/${CLOCK})?$`);

const HOUR = 3600;
const DAYS_PER_WEEK = 7;
const DEFAULT_CHANGE_TIME = '2';

function secondsOf(clock: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = clock.split(':').map((part) => Math.abs(Number(part)));
  return (clock.startsWith('-') ? -1 : 1) * (hours * HOUR + minutes * 60 + seconds);
}

/** The local time of a change in a given year. Week 5 is a month's last. */
function parseChange(text = ''): ((year: number) => number) | undefined {
  const match = CHANGE.exec(text);
  if (!match) return undefined;
  const [month = 1, week = 1, weekday = 0] = match.slice(1, 4).map(Number);
  const timeOfDay = secondsOf(match[4] ?? DEFAULT_CHANGE_TIME);
  return (year) => {
    const first = midnightOf(year, month, 1);
    const days = ((weekday - dateOf(first).getUTCDay() + DAYS_PER_WEEK) % DAYS_PER_WEEK) + (week - 1) * DAYS_PER_WEEK;
    const day = first + days * SECONDS_PER_DAY;
    return (day < midnightOf(year, month + 1, 1) ? day : day - DAYS_PER_WEEK * SECONDS_PER_DAY) + timeOfDay;
  };
}

/** The first `count` changes after a time; none for a zone without daylight saving. */
export function recurringTransitions(tz: string, after: number, count: number): Transition[] {
  const [zones = '', startText, endText] = tz.split(',');
  const [match, start, end] = [ZONES.exec(zones), parseChange(startText), parseChange(endText)];
  if (!match || !start || !end) return [];

  // POSIX counts offsets westwards.
  const standard: LocalType = {
    abbreviation: match[1] ?? match[2] ?? '',
    utcOffset: 0 - secondsOf(match[3] ?? '0'),
    isDaylightSaving: false,
  };
  const daylight: LocalType = {
    abbreviation: match[4] ?? match[5] ?? '',
    utcOffset: match[6] ? 0 - secondsOf(match[6]) : standard.utcOffset + HOUR,
    isDaylightSaving: true,
  };
  const transitions: Transition[] = [];
  for (let year = dateOf(after).getUTCFullYear(); transitions.length < count; year++) {
    const changes = [
      { time: start(year) - standard.utcOffset, type: daylight },
      { time: end(year) - daylight.utcOffset, type: standard },
    ];
    transitions.push(...changes.filter(({ time }) => time > after).sort((a, b) => a.time - b.time));
  }
  return transitions.slice(0, count);
}
