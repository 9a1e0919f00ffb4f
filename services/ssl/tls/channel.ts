// A TLS engine joined to a socket. It reads from the socket only within a guest's call and only to serve it: clients
// such as curl poll the socket themselves to learn when to call, and unread data must hold the peer back.
import { Result } from '#horizon/result';
import { SslResult } from '#horizon/results/ssl';
import { PollEvent } from '#horizon/sysmodules/sockets/constants';
import { SslPollEvent } from '#horizon/sysmodules/ssl/types';
import { SECOND } from '#horizon/time';
import type { System } from '#runtime/system';
import type { BsdSocket } from './bsd-socket';
import type { Agreement, Engine } from './engine';

const MAX_RECORD_SIZE = 0x4200;
const MAX_TRANSFER_SIZE = 0x100000;
/** How long a peer may stall while it is being given what the guest has already written. */
const FLUSH_TIMEOUT_NS = 300 * SECOND;

/** How long one call may wait. */
export interface Patience {
  /** A guest time. */
  deadline: number;
  /** What to fail with after it. */
  expiry: Result;
}

export class Channel {
  /** Sends the ciphertext that the socket had no room for. */
  private flushing: Promise<void> | undefined;
  private sending = Promise.resolve();
  private hasPeerClosed = false;
  private isClosed = false;

  constructor(
    private readonly system: System,
    private readonly socket: BsdSocket,
    readonly engine: Engine,
  ) {}

  async handshake(patience: Patience): Promise<Agreement> {
    await this.advance();
    await this.pullUntil(() => this.engine.agreement !== undefined, MAX_RECORD_SIZE, patience);
    if (!this.engine.agreement) throw SslResult.ConnectionClosed;
    return this.engine.agreement;
  }

  /** Empty when the peer has closed. */
  async read(capacity: number, isPeek: boolean, patience: Patience): Promise<Uint8Array> {
    const { plaintext } = this.engine;
    await this.pullUntil(
      () => plaintext.size > 0,
      Math.max(MAX_RECORD_SIZE, Math.min(capacity, MAX_TRANSFER_SIZE)),
      patience,
    );
    return isPeek ? plaintext.peek(capacity) : plaintext.take(capacity);
  }

  /** Returns how much it took before its patience ran out. */
  async write(data: Uint8Array, patience: Patience): Promise<number> {
    let done = 0;
    while (done < data.length && (await this.isFlushedBy(patience.deadline))) {
      this.throwFailure();
      if (!this.engine.tls.writable) throw SslResult.ConnectionClosed;
      const part = data.subarray(done, done + MAX_TRANSFER_SIZE);
      this.engine.tls.write(part);
      await this.advance();
      this.throwFailure();
      done += part.length;
    }
    if (done === 0) throw patience.expiry;
    return done;
  }

  /** Returns the events that hold, or none if the deadline comes first. */
  async poll(wanted: number, deadline: number): Promise<number> {
    const { engine } = this;
    for (let socketEvents = 0; ;) {
      // What the socket holds may be only part of a record.
      if (socketEvents & ~PollEvent.Out && engine.plaintext.size === 0) await this.pull(MAX_RECORD_SIZE);
      const isOver = engine.failure !== undefined || engine.hasEnded || this.hasPeerClosed;
      const events =
        (engine.plaintext.size > 0 || isOver ? SslPollEvent.Read : 0) |
        (!this.flushing || isOver ? SslPollEvent.Write : 0) |
        (engine.failure || socketEvents & (PollEvent.Error | PollEvent.HangUp) ? SslPollEvent.Except : 0);
      if (events & (wanted | SslPollEvent.Except)) return events & (wanted | SslPollEvent.Except);
      const watched =
        (wanted & SslPollEvent.Read ? PollEvent.In : 0) | (wanted & SslPollEvent.Write ? PollEvent.Out : 0);
      socketEvents = await this.socket.poll(watched, deadline - this.system.now);
      if (socketEvents === 0) return 0;
      if (socketEvents & PollEvent.Out) await this.flush();
    }
  }

  /** Says goodbye if the connection is sound. Resolves when nothing is left to send. */
  async close(): Promise<void> {
    const { engine } = this;
    if (engine.agreement && !engine.failure) {
      engine.tls.end();
      await this.advance();
      await this.flushing;
    }
    this.isClosed = true;
    engine.tls.destroy();
  }

  private throwFailure(): void {
    if (this.engine.failure) throw this.engine.failure;
  }

  /** Also returns when the peer has closed. */
  private async pullUntil(isDone: () => boolean, size: number, { deadline, expiry }: Patience): Promise<void> {
    while (!isDone()) {
      this.throwFailure();
      if (this.engine.hasEnded || this.hasPeerClosed || this.isClosed) return;
      if (await this.pull(size)) continue;
      if (this.system.now >= deadline) throw expiry;
      await this.socket.poll(PollEvent.In, deadline - this.system.now);
    }
  }

  /** Returns whether the socket had any news. */
  private async pull(size: number): Promise<boolean> {
    const data = await this.socket.receive(size).catch((thrown: unknown) => this.fail(thrown));
    if (!data) return this.engine.failure !== undefined;
    if (!this.hasPeerClosed) this.engine.receive(data);
    this.hasPeerClosed = data.length === 0;
    await this.advance();
    return true;
  }

  /** Lets the engine work, and sends what it has to say. */
  private async advance(): Promise<void> {
    await this.system.hold(this.engine.settle());
    await this.flush();
  }

  /** Sends what the socket has room for now, and leaves the rest to `flushing`. */
  private async flush(): Promise<void> {
    const { ciphertext } = this.engine;
    // One at a time, or two threads would send the same bytes.
    await (this.sending = this.sending.then(async () => {
      if (ciphertext.size === 0) return;
      const sent = await this.socket
        .send(ciphertext.peek(MAX_TRANSFER_SIZE))
        .catch((thrown: unknown) => this.fail(thrown));
      ciphertext.skip(sent ?? Infinity);
    }));
    if (ciphertext.size > 0)
      this.flushing ??= this.flushRest()
        .catch((thrown: unknown) => this.fail(thrown))
        .finally(() => (this.flushing = undefined));
  }

  private async flushRest(): Promise<void> {
    const { ciphertext } = this.engine;
    while (ciphertext.size > 0 && !this.isClosed) {
      if (await this.socket.poll(PollEvent.Out, FLUSH_TIMEOUT_NS)) await this.flush();
      else return this.fail(SslResult.TimedOut);
    }
  }

  private async isFlushedBy(deadline: number): Promise<boolean> {
    const { flushing, system } = this;
    if (!flushing || system.now >= deadline) return !flushing;
    return new Promise((resolve) => {
      const timer = system.timers.after(deadline - system.now, () => resolve(false));
      void flushing.then(() => resolve(true)).finally(() => timer.cancel());
    });
  }

  private fail(thrown: unknown): undefined {
    if (!(thrown instanceof Result)) throw thrown;
    this.engine.failure ??= thrown;
  }
}
