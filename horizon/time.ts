// Guest time is a number of nanoseconds, which is exact for 104 days.

export const MICROSECOND = 1_000;
export const MILLISECOND = 1_000_000;
export const SECOND = 1_000_000_000;

/** The frequency of the system counter. */
export const TICKS_PER_SECOND = 19_200_000;

// 625 ns are exactly 12 ticks.
const CYCLE_NS = 625;
const CYCLE_TICKS = 12;

export function ticksFromNs(ns: number): number {
  return Math.floor(ns / CYCLE_NS) * CYCLE_TICKS + Math.floor(((ns % CYCLE_NS) * CYCLE_TICKS) / CYCLE_NS);
}
