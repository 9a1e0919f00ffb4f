import { Errno, type SocketError } from '#horizon/sysmodules/sockets/errno';

const BY_NAME: Readonly<Record<string, SocketError | undefined>> = Errno;

/** The console's errno for an error of a host socket. */
export function errnoOf({ code = '' }: NodeJS.ErrnoException): SocketError {
  return BY_NAME[code] ?? Errno.ECONNABORTED;
}
