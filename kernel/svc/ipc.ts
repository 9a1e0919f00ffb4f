import { KernelResult } from '#horizon/results/kernel';
import { sendAsync, sendSync } from '../ipc/guest-client';
import { ServerSession } from '../ipc/guest-server';
import { LightClientSession, LightServerSession } from '../ipc/light-session';
import { localBuffer, lockUserBuffer, type MessageBuffer } from '../ipc/message-buffer';
import { ClientSession } from '../ipc/session';
import type { Waitable } from '../objects/object';
import { NO_INDEX, readWaitables, waitForAny } from '../threads/synchronization';
import type { Thread } from '../threads/thread';
import { checkPages } from './checks';
import { SET_BY_WAIT, type SomeHandlers } from './handler';
import { createEvent } from './synchronization';

interface Exchange {
  handles: number;
  count: number;
  replyTarget: number;
  timeout: number;
}

/** Locks a user buffer for `use`, which releases it unless it throws. */
function withUserBuffer<T>(thread: Thread, address: number, size: number, use: (buffer: MessageBuffer) => T): T {
  checkPages([address], size);
  const buffer = lockUserBuffer(thread.process, address, size);
  try {
    return use(buffer);
  } catch (thrown) {
    buffer.release();
    throw thrown;
  }
}

function replyAndReceive(thread: Thread, buffer: MessageBuffer, exchange: Exchange): typeof SET_BY_WAIT {
  const objects = readWaitables(thread, exchange.handles, exchange.count);
  // The reply may move away the only handle to one of them.
  for (const object of objects) object.open();
  try {
    if (exchange.replyTarget !== 0) {
      const session = thread.resolve(exchange.replyTarget, ServerSession);
      thread.context.set(1, NO_INDEX);
      session.reply(thread, buffer);
    }
    const take = (object: Waitable): boolean => !(object instanceof ServerSession) || object.takeRequest(buffer);
    waitForAny(thread, objects, exchange.timeout, { take, leave: buffer.release });
    if (thread.state !== 'waiting') buffer.release();
    return SET_BY_WAIT;
  } finally {
    for (const object of objects) object.close();
  }
}

export const ipcHandlers = {
  SendSyncRequest: ({ session }, thread) =>
    sendSync(thread, thread.resolve(session, ClientSession), localBuffer(thread)),

  SendSyncRequestWithUserBuffer: ({ address, size, session }, thread) =>
    withUserBuffer(thread, address, size, (buffer) => sendSync(thread, thread.resolve(session, ClientSession), buffer)),

  SendAsyncRequestWithUserBuffer: ({ address, size, session: handle }, thread) =>
    withUserBuffer(thread, address, size, (buffer) => {
      const session = thread.resolve(handle, ClientSession);
      if (!session.server || session.server.isClosed) throw KernelResult.SessionClosed;
      const done = createEvent(thread.process);
      const event = thread.process.handles.adopt(done);
      sendAsync(thread, session, buffer, done);
      return { event };
    }),

  ReplyAndReceive: (exchange, thread) => replyAndReceive(thread, localBuffer(thread), exchange),

  ReplyAndReceiveWithUserBuffer: (exchange, thread) =>
    withUserBuffer(thread, exchange.address, exchange.size, (buffer) => replyAndReceive(thread, buffer, exchange)),

  SendSyncRequestLight: ({ session }, thread) => thread.resolve(session, LightClientSession).send(thread),
  ReplyAndReceiveLight: ({ session }, thread) => thread.resolve(session, LightServerSession).replyAndReceive(thread),
} satisfies SomeHandlers;
