import { ByteQueue } from '#horizon/binary/byte-queue';
import type { Endpoint } from '#horizon/sysmodules/sockets/address';
import { PollEvent } from '#horizon/sysmodules/sockets/constants';
import { Errno, type SocketError } from '#horizon/sysmodules/sockets/errno';
import { SECOND } from '#horizon/time';
import type { System } from '#runtime/system';
import type { Timer } from '#runtime/timers';
import { Exposure } from './exposure';
import type { Socket } from './socket';
import type { StreamEnd } from './stream-end';

const CONNECT_TIMEOUT_NS = 75 * SECOND;

export type Route = 'console' | 'host' | 'air';

/** A guest's end of a TCP connection. */
export class Connection implements StreamEnd {
  state: 'connecting' | 'open' | 'broken' = 'connecting';
  readonly incoming = new ByteQueue();
  unacknowledged = 0;
  private peer: StreamEnd | undefined;
  /** Received, but beyond the receive buffer. */
  private owed = 0;
  private canReceive = true;
  private canSend = true;
  private isClosed = false;
  private connectTimer: Timer | undefined;
  private readonly exposure: Exposure;

  constructor(
    private readonly system: System,
    private readonly socket: Socket,
    readonly remote: Endpoint,
    readonly route: Route,
  ) {
    this.exposure = new Exposure(system);
  }

  get hasEnded(): boolean {
    return !this.canReceive;
  }

  get readiness(): number {
    if (this.state === 'connecting') return 0;
    const { receiveLowWater, sendLowWater, receiveBufferSize, sendBufferSize } = this.socket.options;
    const isReadable = !this.canReceive || this.incoming.size >= Math.min(receiveLowWater, receiveBufferSize);
    const isWritable = !this.canSend || this.room >= Math.min(sendLowWater, sendBufferSize);
    const isOver = !this.canReceive && !this.canSend;
    return (isReadable ? PollEvent.In : 0) | (isWritable ? PollEvent.Out : 0) | (isOver ? PollEvent.HangUp : 0);
  }

  attach(peer: StreamEnd): void {
    this.peer = peer;
    if (this.state === 'connecting' && this.route !== 'console') {
      this.connectTimer = this.system.timers.after(CONNECT_TIMEOUT_NS, () => this.abort(Errno.ETIMEDOUT));
    }
    this.changed();
  }

  read(capacity: number, isPeek: boolean): Uint8Array {
    if (isPeek) return this.incoming.peek(capacity);
    const data = this.incoming.take(capacity);
    this.acknowledgeWhatFits();
    return data;
  }

  write(data: Uint8Array): number {
    if (!this.canSend) throw Errno.EPIPE;
    if (data.length === 0) return 0;
    if (this.room <= 0) throw Errno.EAGAIN;
    const taken = data.subarray(0, this.room);
    this.unacknowledged += taken.length;
    this.peer?.deliver(taken);
    this.changed();
    return taken.length;
  }

  stopReceiving(): void {
    this.canReceive = false;
    this.read(this.incoming.size, false);
    this.changed();
  }

  stopSending(): void {
    if (this.canSend) this.peer?.finish();
    this.canSend = false;
    this.changed();
  }

  close(): void {
    this.isClosed = true;
    if (this.state !== 'open') return this.abort(Errno.ECONNABORTED);
    this.stopReceiving();
    this.stopSending();
    this.peer?.detach();
  }

  /** Breaks the connection from this side. */
  abort(cause: SocketError): void {
    const { peer } = this;
    this.reset(cause);
    peer?.reset(Errno.ECONNRESET);
  }

  establish(): void {
    if (this.state !== 'connecting') return;
    this.state = 'open';
    this.connectTimer?.cancel();
    this.changed();
  }

  deliver(data: Uint8Array): void {
    if (this.state !== 'open') return;
    if (this.isClosed) return this.abort(Errno.ECONNABORTED);
    if (this.canReceive) this.incoming.push(data);
    this.owed += data.length;
    this.acknowledgeWhatFits();
    this.changed();
  }

  acknowledge(count: number): void {
    this.unacknowledged = Math.max(0, this.unacknowledged - count);
    this.changed();
  }

  finish(): void {
    this.canReceive = false;
    this.changed();
  }

  detach(): void {
    // As with real TCP, this end finds out when it next sends.
  }

  reset(cause: SocketError): void {
    if (this.state === 'broken') return;
    if (this.state === 'connecting') this.socket.error = cause === Errno.ECONNRESET ? Errno.ECONNREFUSED : cause;
    // A stream that has come whole still ends cleanly.
    else if (this.canReceive) this.socket.error = cause;
    this.state = 'broken';
    this.canReceive = this.canSend = false;
    this.unacknowledged = 0;
    this.peer = undefined;
    this.connectTimer?.cancel();
    this.changed();
  }

  private get room(): number {
    return this.socket.options.sendBufferSize - this.unacknowledged;
  }

  private acknowledgeWhatFits(): void {
    const count = this.owed - Math.max(0, this.incoming.size - this.socket.options.receiveBufferSize);
    if (count <= 0) return;
    this.owed -= count;
    this.peer?.acknowledge(count);
  }

  private changed(): void {
    this.exposure.set(this.route !== 'console' && !this.isClosed && (this.canReceive || this.unacknowledged > 0));
    this.socket.changed();
  }
}
