import { destination, pino, type Logger } from 'pino';

export type { Logger };

/** JSON lines on standard error, which the runner collects in atoll.log. ATOLL_LOG_LEVEL sets how many. */
export function createLogger(name: string): Logger {
  const options = { name, level: process.env.ATOLL_LOG_LEVEL ?? 'info', base: { pid: process.pid } };
  return pino(options, destination({ fd: 2, sync: true }));
}
