import { getSystemErrorMap } from 'node:util';

export const ExitCode = { Success: 0, Failure: 1, Usage: 2, Stuck: 3, Error: 4 } as const;

/** Bad usage or a bad input file. The message is one line that names the cause. */
export class UsageError extends Error {}

/** Atoll cannot work on this machine as it is. The message says why, so no stack is shown. */
export class ConsoleError extends Error {}

/** Such as "no such file or directory". */
export function reasonOf(error: unknown): string {
  const { errno } = error as NodeJS.ErrnoException;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? (error as Error).message;
}
