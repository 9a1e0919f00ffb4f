import { firmware } from '#horizon/firmware';
import { KernelResult } from '#horizon/results/kernel';
import { ADDRESS_WRAP } from '#horizon/svc/parameters';
import { MICROSECOND, ticksFromNs } from '#horizon/time';
import { ReadableEvent, WritableEvent } from '../objects/event';
import { Process } from '../objects/process';
import { Resource } from '../objects/resource-limit';
import { Arbitration, Signal } from '../threads/address-arbiter';
import { readWaitables, waitForAny } from '../threads/synchronization';
import { Thread } from '../threads/thread';
import { SET_BY_WAIT, type SomeHandlers } from './handler';

const KERNEL_SPACE = { start: ADDRESS_WRAP - 2 ** 39, end: ADDRESS_WRAP - 2 ** 21 };
const FIRST_WITH_64_BIT_WAITS = firmware('19.0.0');

function checkWord(address: number, size = 4): void {
  if (address >= KERNEL_SPACE.start && address < KERNEL_SPACE.end) throw KernelResult.InvalidCurrentMemory;
  if (address % size !== 0) throw KernelResult.InvalidAddress;
}

function alignKey(key: number): number {
  return key - (key % 4);
}

export function createEvent({ limit }: Process): ReadableEvent {
  return limit.reserveFor(
    Resource.Events,
    1,
    () => new ReadableEvent('an event', () => limit.release(Resource.Events)),
  );
}

export const synchronizationHandlers = {
  CloseHandle({ handle }, { process }) {
    const object = process.handles.take(handle);
    if (!object) throw KernelResult.InvalidHandle;
    object.close();
  },

  CreateEvent(_, { process }) {
    const event = createEvent(process);
    const [writable, readable] = process.handles.adoptPair(new WritableEvent(event), event);
    return { writable, readable };
  },

  SignalEvent: ({ event }, thread) => thread.resolve(event, WritableEvent).readable.signal(),

  ClearEvent({ event }, thread) {
    const object = thread.find(event);
    (object instanceof WritableEvent ? object.readable : thread.resolve(event, ReadableEvent)).clear();
  },

  ResetSignal({ handle }, thread) {
    const object = thread.find(handle);
    (object instanceof Process ? object : thread.resolve(handle, ReadableEvent)).reset();
  },

  WaitSynchronization({ handles, count, timeout }, thread) {
    waitForAny(thread, readWaitables(thread, handles, count), timeout);
    return SET_BY_WAIT;
  },

  CancelSynchronization: ({ thread }, caller) => caller.resolve(thread, Thread).cancelWait(),

  ArbitrateLock({ owner, address, tag }, thread) {
    checkWord(address);
    thread.process.mutexes.lock(thread, owner, address, tag);
  },

  ArbitrateUnlock({ address }, thread) {
    checkWord(address);
    thread.process.mutexes.unlock(thread, address);
  },

  WaitProcessWideKeyAtomic({ address, key, tag, timeout }, thread) {
    checkWord(address);
    if (timeout === 0) thread.countFruitlessPoll();
    else thread.polling.reset();
    thread.process.mutexes.waitForSignal(thread, address, alignKey(key), tag, timeout);
  },

  SignalProcessWideKey: ({ key, count }, { process }) => process.mutexes.signal(alignKey(key), count),

  WaitForAddress({ address, type, value, timeout }, thread) {
    const lastType =
      thread.kernel.settings.firmware >= FIRST_WITH_64_BIT_WAITS ? Arbitration.IfEqual64 : Arbitration.IfEqual;
    checkWord(address, type === Arbitration.IfEqual64 ? 8 : 4);
    if (type > lastType) throw KernelResult.InvalidEnumValue;
    if (timeout === 0) thread.countFruitlessPoll();
    else thread.polling.reset();
    thread.process.arbiter.wait(thread, address, type, value, timeout);
  },

  SignalToAddress({ address, type, value, count }, { process }) {
    checkWord(address);
    if (type > Signal.ModifyByWaiterCountIfEqual) throw KernelResult.InvalidEnumValue;
    process.arbiter.signal(address, type, value, count);
  },

  GetSystemTick(_, thread) {
    // Only a loop that does nothing else is a poll, or else code that times itself would be slowed.
    thread.countFruitlessPoll(MICROSECOND / 2);
    return ticksFromNs(thread.kernel.clock.now);
  },
} satisfies SomeHandlers;
