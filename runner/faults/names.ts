import { distance } from 'fastest-levenshtein';

/** Its message completes a sentence that starts with the rule. */
export class RuleError extends Error {}

const SUGGESTION_COUNT = 3;

export function findName(typed: string, names: readonly string[]): string | undefined {
  return names.find((name) => name === typed) ?? names.find((name) => name.toLowerCase() === typed.toLowerCase());
}

export function nearestNames(typed: string, names: readonly string[]): string[] {
  const gap = (name: string): number => distance(name.toLowerCase(), typed.toLowerCase());
  return [...new Set(names)].sort((a, b) => gap(a) - gap(b)).slice(0, SUGGESTION_COUNT);
}

/** The name as it is spelt, in whatever letter case it was typed. */
export function requireName(typed: string, names: readonly string[], what: string): string {
  const name = findName(typed, names);
  if (name !== undefined) return name;
  throw new RuleError(`there is no ${what} "${typed}"; the nearest are ${nearestNames(typed, names).join(', ')}`);
}
