import { decodeList, u32 } from '#horizon/binary/codec';
import { codeOf } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { Waitable } from '../objects/object';
import type { Thread } from './thread';

const MAX_WAIT_HANDLES = 0x40;
/** The index in x1 when no object ended the wait. It is a 32-bit -1. */
export const NO_INDEX = 0xffffffff;

export function readWaitables(thread: Thread, address: number, count: number): Waitable[] {
  if (count < 0 || count > MAX_WAIT_HANDLES) throw KernelResult.OutOfRange;
  const { memory, handles } = thread.process;
  return decodeList(u32, memory.read(address, count * u32.size)).map((handle) => handles.get(handle, Waitable));
}

export interface WaitHooks {
  /** Acts on a signalled object, and says whether that ends the wait. What it throws becomes the result. */
  take?(object: Waitable): boolean;
  /** Called once if the thread blocks, when the wait is over. */
  leave?(): void;
}

/** Waits until one of the objects is signalled, and leaves its index in x1. */
export function waitForAny(thread: Thread, objects: Waitable[], timeoutNs: number, hooks: WaitHooks = {}): void {
  const { context } = thread;
  const take = (object: Waitable): boolean => {
    context.set(1, objects.indexOf(object));
    thread.polling.reset();
    if (hooks.take?.(object) ?? true) return true;
    context.set(1, NO_INDEX);
    return false;
  };
  for (const object of objects) while (object.isSignalled) if (take(object)) return;

  context.set(1, NO_INDEX);
  if (timeoutNs === 0) {
    thread.countFruitlessPoll();
    throw KernelResult.TimedOut;
  }
  thread.throwIfCancelled();
  const entries = objects.map((object) => {
    const waiter = (): void => {
      try {
        while (object.isSignalled) if (take(object)) return thread.resume();
      } catch (thrown) {
        thread.resume(codeOf(thrown));
      }
    };
    object.open().waiters.add(waiter);
    return { object, waiter };
  });
  thread.block({
    timeoutNs,
    isCancellable: true,
    describe: () => objects.map(({ description }) => description).join(', or ') || 'nothing but a cancellation',
    leave: () => {
      for (const { object, waiter } of entries) object.waiters.delete(waiter);
      for (const { object } of entries) object.close();
      hooks.leave?.();
    },
  });
}
