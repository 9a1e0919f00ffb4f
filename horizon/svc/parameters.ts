// The words that an SVC's row is written in.

/**
 * Addresses and sizes are numbers, which cannot hold 64 bits. Those too large for any address space are folded into
 * the range below this value, keeping their order and low bits, so that checks for alignment and wrapping still work.
 */
export const ADDRESS_WRAP = 2 ** 52;

const WORD = 2 ** 32;
const FOLDED_HIGH_LIMIT = ADDRESS_WRAP / WORD;
const EXACT_HIGH_RANGE = FOLDED_HIGH_LIMIT / 4;

export function foldAddress(low: number, high: number): number {
  if (high < EXACT_HIGH_RANGE) return high * WORD + low;
  if (high >= WORD - EXACT_HIGH_RANGE) return (high - WORD + FOLDED_HIGH_LIMIT) * WORD + low;
  const scaled = Math.floor(high / (WORD / FOLDED_HIGH_LIMIT));
  return Math.min(Math.max(scaled, EXACT_HIGH_RANGE), FOLDED_HIGH_LIMIT - EXACT_HIGH_RANGE - 1) * WORD + low;
}

export interface Input<T> {
  readonly isOutput: false;
  /** From the two halves of a register. */
  read(low: number, high: number): T;
}

export interface Output {
  readonly isOutput: true;
}

function input<T>(read: Input<T>['read']): Input<T> {
  return { isOutput: false, read };
}

export const u32 = input((low) => low);
export const s32 = input((low) => low | 0);
export const bool = input((low) => (low & 1) !== 0);
export const u64 = input((low, high) => (BigInt(high) << 32n) | BigInt(low));
/** Exact up to 2^53. */
export const s64 = input((low, high) => (high | 0) * WORD + low);
export const address = input(foldAddress);
export const size = address;
export const handle = u32;

/** A value that comes back in a register, from x1 on. In the call its own register is unused. */
export const out: Output = { isOutput: true };

export interface SvcRow {
  id: number;
  /** As in the C declaration: each takes the next register. */
  parameters?: Record<string, Input<unknown> | Output>;
  /** What x0 holds afterwards, if not a result. */
  returns?: 'nothing' | 'value';
  since?: `${number}.${number}.${number}`;
  partial?: string;
  missing?: true;
}
