/** A name as DNS compares it, or undefined if it is no host name. Only ASCII passes: the host would fold the rest. */
export function normalizeName(name: string): string | undefined {
  return /^(?=.{1,254}$)([\w-]{1,63}\.)*[\w-]{1,63}\.?$/.test(name) ? name.toLowerCase().replace(/\.$/, '') : undefined;
}
