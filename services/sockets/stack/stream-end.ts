import type { SocketError } from '#horizon/sysmodules/sockets/errno';

/**
 * One end of a TCP connection, as the other end sees it. It may be a socket of this console, a socket of the host, or
 * a console on the air. Nothing is lost or reordered on the way, so all that is left of TCP is flow control: a sender
 * may have one send buffer's worth unacknowledged, and a receiver acknowledges only what its receive buffer holds.
 */
export interface StreamEnd {
  /** The connection that this end asked for has been accepted. */
  establish(): void;
  deliver(data: Uint8Array): void;
  acknowledge(count: number): void;
  /** No more data will come. */
  finish(): void;
  /** The other end has finished and been closed. */
  detach(): void;
  reset(cause: SocketError): void;
}
