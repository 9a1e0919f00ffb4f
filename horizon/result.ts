const MODULE_BITS = 9;
const MODULE_MASK = (1 << MODULE_BITS) - 1;
const DESCRIPTION_MASK = 0x1fff;
/** The console shows module 2 as 2002. */
const DISPLAYED_MODULE_BASE = 2000;

const named = new Map<number, Result>();

/**
 * A failure that a guest sees. Handlers throw these. It is no Error: it carries no stack, and anything else that a
 * handler throws is a fault in Atoll.
 */
export class Result {
  constructor(
    readonly code: number,
    readonly name?: string,
  ) {}

  /** The named result of this code if its module is loaded, and otherwise a nameless one. */
  static of(code: number): Result {
    return named.get(code) ?? new Result(code);
  }

  /** As the console displays it: 2002-0001. */
  get display(): string {
    const description = (this.code >>> MODULE_BITS) & DESCRIPTION_MASK;
    return `${DISPLAYED_MODULE_BASE + (this.code & MODULE_MASK)}-${String(description).padStart(4, '0')}`;
  }

  toString(): string {
    return this.name ? `${this.display} (${this.name})` : this.display;
  }
}

export const SUCCESS = 0;

/** Those of the modules that are loaded. */
export function namedResults(): Result[] {
  return [...named.values()];
}

/** Names the results of one module, from their descriptions. */
export function defineResults<Name extends string>(
  moduleName: string,
  module: number,
  descriptions: Record<Name, number>,
): Readonly<Record<Name, Result>> {
  const entries = Object.entries<number>(descriptions).map(([name, description]) => {
    const result = new Result(module | (description << MODULE_BITS), `${moduleName}.${name}`);
    named.set(result.code, result);
    return [name, result];
  });
  return Object.fromEntries(entries) as Record<Name, Result>;
}

/** The code of a thrown Result. Anything else is thrown on. */
export function codeOf(thrown: unknown): number {
  if (thrown instanceof Result) return thrown.code;
  throw thrown;
}
