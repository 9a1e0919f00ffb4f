import type { Logger as Pino } from 'pino';

const LEVELS = ['debug', 'info', 'warn', 'error', 'fatal'] as const;

export type Logger = Pick<Pino, (typeof LEVELS)[number]>;

function createPino(name: string): Pino {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { pino, destination } = require('pino') as typeof import('pino');
  const options = { name, level: process.env.ATOLL_LOG_LEVEL ?? 'info', base: { pid: process.pid } };
  return pino(options, destination({ fd: 2, sync: true }));
}

/**
 * JSON lines on standard error, which the runner collects in atoll.log. ATOLL_LOG_LEVEL sets how many. Most processes
 * never log, so pino is loaded with the first line.
 */
export function createLogger(name: string): Logger {
  let logger: Pino | undefined;
  const methods = LEVELS.map((level) => [
    level,
    (...parts: [object, string]) => (logger ??= createPino(name))[level](...parts),
  ]);
  return Object.fromEntries(methods) as Logger;
}
