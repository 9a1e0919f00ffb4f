// Blocking calls, made of attempts that do not block. A waiting call is a deferred reply, which holds up one thread.
import type { Endpoint } from '#horizon/sysmodules/sockets/address';
import { MessageFlag } from '#horizon/sysmodules/sockets/constants';
import { Errno, SocketError } from '#horizon/sysmodules/sockets/errno';
import type { Timers } from '#runtime/timers';
import type { Descriptor, Received } from '../stack/descriptor';
import type { Socket } from '../stack/socket';
import { TcpSocket } from '../stack/tcp-socket';

export class Blocking {
  constructor(private readonly timers: Timers) {}

  /** Repeats `attempt` at each change of a descriptor, until it gives something or the time (maybe Infinity) is up. */
  async until<T>(watched: Descriptor[], timeoutNs: number, attempt: () => T | undefined): Promise<T | undefined> {
    let outcome = attempt();
    if (outcome !== undefined || timeoutNs === 0) return outcome;
    let wake = (): void => undefined;
    let isInTime = true;
    const timer = this.timers.after(timeoutNs, () => {
      isInTime = false;
      wake();
    });
    const unwatchers = watched.map((descriptor) => descriptor.watch(() => wake()));
    try {
      while (outcome === undefined && isInTime) {
        await new Promise<void>((resolve) => (wake = resolve));
        outcome = attempt();
      }
      return outcome;
    } finally {
      timer.cancel();
      for (const unwatch of unwatchers) unwatch();
    }
  }

  /** Repeats `attempt` while it throws EAGAIN, as far as the descriptor's mode and time-out allow. */
  async retry<T>(descriptor: Descriptor, direction: 'send' | 'receive', flags: number, attempt: () => T): Promise<T> {
    const mayWait = !descriptor.isNonBlocking && !(flags & MessageFlag.DontWait);
    const outcome = await this.until([descriptor], mayWait ? descriptor.timeoutsNs[direction] || Infinity : 0, () => {
      if (descriptor.isClosed) throw Errno.EBADF;
      try {
        return attempt();
      } catch (thrown) {
        if (thrown === Errno.EAGAIN) return undefined;
        throw thrown;
      }
    });
    if (outcome === undefined) throw Errno.EAGAIN;
    return outcome;
  }

  async receive(descriptor: Descriptor, capacity: number, flags: number): Promise<Received> {
    // No urgent data ever comes.
    if (flags & MessageFlag.OutOfBand) throw descriptor instanceof TcpSocket ? Errno.EINVAL : Errno.EOPNOTSUPP;
    const isPeek = Boolean(flags & MessageFlag.Peek);
    const once = (size: number) => this.retry(descriptor, 'receive', flags, () => descriptor.receive(size, isPeek));
    if (!(flags & MessageFlag.WaitAll) || isPeek || !(descriptor instanceof TcpSocket)) return once(capacity);
    const parts: Uint8Array[] = [];
    await this.inParts(descriptor, capacity, async (done) => {
      const { data } = await once(capacity - done);
      parts.push(data);
      return data.length;
    });
    return { data: Buffer.concat(parts) };
  }

  send(descriptor: Descriptor, data: Uint8Array, flags: number, destination?: Endpoint): Promise<number> {
    if (flags & MessageFlag.OutOfBand) throw Errno.EOPNOTSUPP;
    return this.inParts(descriptor, data.length, (done) =>
      this.retry(descriptor, 'send', flags, () => descriptor.send(data.subarray(done), destination)),
    );
  }

  async connect(socket: TcpSocket): Promise<void> {
    if (socket.isNonBlocking) throw Errno.EINPROGRESS;
    await this.until([socket], Infinity, () => socket.connection?.state !== 'connecting' || undefined);
    const error = socket.takeError();
    if (error) throw error;
  }

  /** Waits until the peer has taken all that was sent. */
  async drain(socket: Socket, timeoutNs: number): Promise<void> {
    await this.until([socket], timeoutNs, () => socket.unsentSize === 0 || undefined);
  }

  /** Moves `total` bytes in as many steps as it takes. After some progress, an error is left for the next call. */
  private async inParts(
    descriptor: Descriptor,
    total: number,
    step: (done: number) => Promise<number>,
  ): Promise<number> {
    let done = 0;
    try {
      for (let moved = await step(0); (done += moved) < total && moved > 0;) moved = await step(done);
    } catch (thrown) {
      if (done === 0 || !(thrown instanceof SocketError)) throw thrown;
      if (descriptor instanceof TcpSocket && thrown !== Errno.EAGAIN) descriptor.error = thrown;
    }
    return done;
  }
}
