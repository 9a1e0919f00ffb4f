const SECOND_MS = 1000;

/** Returns what turns a date into FAT's kind of time: the seconds since 1970 that a wall clock in the zone shows. */
export function localSecondsIn(timeZone: string): (dateMs: number) => number {
  let format: Intl.DateTimeFormat | undefined;
  let last = { second: NaN, local: NaN };
  return (dateMs) => {
    const second = Math.floor(dateMs / SECOND_MS);
    // Loading the zone rules takes tens of milliseconds.
    if (timeZone === 'UTC' || timeZone === '') return second;
    if (second !== last.second) {
      format ??= new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
      const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(dateMs)) ?? [];
      last = { second, local: second + Number(`${sign}60`) * (Number(hours) * 60 + Number(minutes)) };
    }
    return last.local;
  };
}
