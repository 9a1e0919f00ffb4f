import type { Socket } from 'node:net';
import type { System } from '#runtime/system';
import type { StreamEnd } from '../stack/stream-end';
import { errnoOf } from './errors';

/** How far reading runs ahead of the guest's receive buffer before the host's own flow control takes over. */
const READ_AHEAD = 0x100000;
/** How long a peer may stall while it is being given what a closed socket left behind. */
const LINGER_MS = 10_000;

/** A TCP socket of the host, as the far end of a guest's connection. */
export class HostStream implements StreamEnd {
  private guest: StreamEnd | undefined;
  private unacknowledged = 0;

  constructor(
    private readonly system: System,
    private readonly socket: Socket,
  ) {}

  /** Starts telling `guest` what happens to the socket. */
  bindTo(guest: StreamEnd): void {
    const { socket, system } = this;
    this.guest = guest;
    socket.on('connect', () => system.enter(() => guest.establish()));
    socket.on('end', () => system.enter(() => guest.finish()));
    socket.on('error', (error) => system.enter(() => guest.reset(errnoOf(error))));
    socket.on('data', (data) => {
      if ((this.unacknowledged += data.length) >= READ_AHEAD) socket.pause();
      system.enter(() => guest.deliver(data));
    });
    // It may have failed between the host's accepting it and the guest's.
    if (socket.errored) guest.reset(errnoOf(socket.errored));
  }

  establish(): void {
    this.socket.resume();
  }

  deliver(data: Uint8Array): void {
    this.socket.write(data, (error) => {
      if (!error) this.system.enter(() => this.guest?.acknowledge(data.length));
    });
  }

  acknowledge(count: number): void {
    if ((this.unacknowledged -= count) < READ_AHEAD) this.socket.resume();
  }

  finish(): void {
    this.socket.end();
  }

  detach(): void {
    // Closing with unread data would reset the connection, and the peer might lose what it was sent.
    this.guest = undefined;
    this.socket.removeAllListeners('data').resume();
    const timer = setTimeout(() => this.socket.destroy(), LINGER_MS).unref();
    this.socket.once('close', () => clearTimeout(timer));
    this.socket.once('data', () => this.socket.destroySoon());
  }

  reset(): void {
    const { socket } = this;
    // A socket that is connecting or shutting down cannot send a reset.
    if (socket.pending || socket.writableEnded) socket.destroy();
    else socket.resetAndDestroy();
  }
}
