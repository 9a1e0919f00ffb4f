import { SocketError } from '#horizon/sysmodules/sockets/errno';

export const NO_BYTES: Uint8Array = new Uint8Array();

export interface Status {
  ret: number;
  errno: number;
}

/** Runs a call that has outputs besides its return value. If it throws an errno, they are `onFailure`. */
export async function withOutputs<T extends object>(
  onFailure: T,
  call: () => (T & { ret?: number }) | Promise<T & { ret?: number }>,
): Promise<T & Status> {
  try {
    return { ret: 0, errno: 0, ...(await call()) };
  } catch (thrown) {
    if (!(thrown instanceof SocketError)) throw thrown;
    return { ...onFailure, ret: -1, errno: thrown.code };
  }
}

/** Runs a call that returns a number, or nothing for 0. */
export function withStatus(call: () => number | void | Promise<number | void>): Promise<Status> {
  return withOutputs({}, async () => ({ ret: (await call()) ?? 0 }));
}
