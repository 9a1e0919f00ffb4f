// Light sessions, whose messages are the seven words in w1 to w7.
import { KernelResult } from '#horizon/results/kernel';
import { KernelObject } from '../objects/object';
import { remove, type Thread, type Wait } from '../threads/thread';

const DATA_REGISTERS = [1, 2, 3, 4, 5, 6, 7];
/** Set in w1, it makes the server's call a reply first. */
const REPLY_FLAG = 0x80000000;

function copyMessage(from: Thread, to: Thread): void {
  for (const register of DATA_REGISTERS) to.context.set(register, from.context.low(register));
}

/** Closing the handle of an end does not close it under a thread that uses it. */
function blockHolding(thread: Thread, end: KernelObject, wait: Wait): void {
  end.open();
  const leave = (): void => {
    wait.leave?.();
    end.close();
  };
  thread.block({ ...wait, leave });
}

export class LightSession {
  private openEnds = 2;
  /** The waiting clients, from the one being served. */
  private readonly clients: Thread[] = [];
  private serving: { client: Thread; server: Thread } | undefined;
  private receiver: Thread | undefined;

  constructor(private readonly onClosed: () => void) {}

  send(thread: Thread, end: KernelObject): void {
    if (this.openEnds < 2) throw KernelResult.SessionClosed;
    this.clients.push(thread);
    blockHolding(thread, end, {
      describe: () => 'the reply on a light session',
      leave: () => remove(this.clients, thread),
    });
    const { receiver } = this;
    if (receiver && this.take(receiver)) receiver.resume();
  }

  replyAndReceive(thread: Thread, end: KernelObject): void {
    if (this.openEnds < 2) throw KernelResult.SessionClosed;
    if (thread.context.low(1) & REPLY_FLAG) {
      if (this.serving?.server !== thread) throw KernelResult.InvalidState;
      const { client } = this.serving;
      this.serving = undefined;
      if (this.clients.includes(client)) copyMessage(thread, client);
      client.resume();
      if (this.openEnds < 2) throw KernelResult.SessionClosed;
    }
    if (this.receiver || this.serving) throw KernelResult.InvalidState;
    if (this.take(thread)) return;
    thread.throwIfCancelled();
    this.receiver = thread;
    const leave = (): void => (this.receiver = undefined);
    blockHolding(thread, end, { describe: () => 'a request on a light session', isCancellable: true, leave });
  }

  closeEnd(): void {
    for (const thread of [...this.clients, this.receiver]) thread?.resume(KernelResult.SessionClosed.code);
    if (--this.openEnds === 0) this.onClosed();
  }

  private take(server: Thread): boolean {
    const client = this.clients[0];
    if (!client) return false;
    this.serving = { client, server };
    copyMessage(client, server);
    return true;
  }
}

abstract class LightEnd extends KernelObject {
  readonly description = 'a light session';

  constructor(protected readonly session: LightSession) {
    super();
  }

  protected override destroy(): void {
    this.session.closeEnd();
  }
}

export class LightClientSession extends LightEnd {
  send(thread: Thread): void {
    this.session.send(thread, this);
  }
}

export class LightServerSession extends LightEnd {
  replyAndReceive(thread: Thread): void {
    this.session.replyAndReceive(thread, this);
  }
}
