// Parsers for the values of flags. Commander puts the flag and the value in front of what they throw.
import { InvalidArgumentError } from 'commander';
import { MILLISECOND, SECOND } from '#horizon/time';

const UNITS: Record<string, number> = { ms: MILLISECOND, s: SECOND, m: 60 * SECOND, h: 3600 * SECOND };
/** The longest delay that the host's timers take. */
const MAX_DURATION_NS = 24 * 24 * 3600 * SECOND;

/** In nanoseconds. */
export function duration(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const ns = Math.round(Number(amount) * (UNITS[unit] ?? NaN));
  if (!(ns > 0)) throw new InvalidArgumentError('Give a time above zero with its unit, as in 500ms, 30s or 2m.');
  if (ns > MAX_DURATION_NS) throw new InvalidArgumentError('The longest is 576h.');
  return ns;
}

/** NaN if the text is not a size with its unit. */
export function bytesOf(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*([kmgt])(?:i?b)?$/.exec(text.trim().toLowerCase()) ?? [];
  return Math.floor(Number(amount) * 1024 ** ('kmgt'.indexOf(unit) + 1));
}

export function byteSize(text: string): number {
  const size = bytesOf(text);
  if (size > 0 && Number.isSafeInteger(size)) return size;
  throw new InvalidArgumentError('Give a size above zero with its unit, as in 512K, 64M or 32G.');
}

export function integer(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
    if (!(value >= least && value <= most))
      throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
    return value;
  };
}

/** For a flag that may be repeated. */
export function repeated<T>(parse: (text: string) => T): (text: string, earlier: T[] | undefined) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}
