// The kernel's half of a process's mutexes and condition variables.
//
// A mutex is a word of guest memory: 0 when free, and otherwise its owner's handle, with a bit that says that others
// wait. The waiters are kept with the owning thread, which inherits their priority.
import { SUCCESS } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import type { Process } from '../objects/process';
import { firstInLine, remove, Thread } from './thread';

const HAS_WAITERS = 0x40000000;

function queueOn(owner: Thread, waiter: Thread): void {
  waiter.mutex.owner = owner;
  owner.mutexWaiters.push(waiter);
  owner.inheritPriority();
}

function leaveQueue(waiter: Thread): void {
  const { owner } = waiter.mutex;
  if (!owner) return;
  waiter.mutex.owner = undefined;
  remove(owner.mutexWaiters, waiter);
  owner.inheritPriority();
}

function describeMutex({ mutex }: Thread): string {
  return `the mutex at 0x${mutex.address.toString(16)}, which ${mutex.owner?.description} holds`;
}

export class Mutexes {
  /** The threads that wait on condition variables. */
  private readonly sleepers: { thread: Thread; key: number }[] = [];

  constructor(private readonly process: Process) {}

  lock(thread: Thread, ownerHandle: number, address: number, tag: number): void {
    if (this.process.memory.readWord(address) !== (ownerHandle | HAS_WAITERS) >>> 0) return;
    const owner = this.process.handles.get(ownerHandle, Thread);
    thread.mutex = { address, tag };
    thread.block({ describe: () => describeMutex(thread), leave: () => leaveQueue(thread) });
    queueOn(owner, thread);
  }

  /** Hands the mutex, and the rest of its waiters, to the first of them. */
  unlock(owner: Thread, address: number): void {
    const waiters = owner.mutexWaiters.filter(({ mutex }) => mutex.address === address);
    const heir = firstInLine(waiters);
    const value = heir ? heir.mutex.tag | (waiters.length > 1 ? HAS_WAITERS : 0) : 0;
    const isWritten = this.process.memory.writeWord(address, value);
    if (heir) {
      for (const waiter of waiters.filter((other) => other !== heir)) {
        leaveQueue(waiter);
        queueOn(heir, waiter);
      }
      heir.resume(isWritten ? SUCCESS : KernelResult.InvalidCurrentMemory.code);
    }
    if (!isWritten) throw KernelResult.InvalidCurrentMemory;
  }

  /** The time-out also covers taking the mutex again, and a thread that times out does not have it. */
  waitForSignal(thread: Thread, address: number, key: number, tag: number, timeoutNs: number): void {
    this.process.memory.writeWord(key, 1);
    this.unlock(thread, address);
    if (timeoutNs === 0) throw KernelResult.TimedOut;
    const sleeper = { thread, key };
    thread.mutex = { address, tag };
    this.sleepers.push(sleeper);
    thread.block({
      timeoutNs,
      describe: () => (thread.mutex.owner ? describeMutex(thread) : `the condition variable at 0x${key.toString(16)}`),
      leave: () => {
        remove(this.sleepers, sleeper);
        leaveQueue(thread);
      },
    });
  }

  /** A count of 0 or less wakes all. */
  signal(key: number, count: number): void {
    const waiting = this.sleepers.filter((sleeper) => sleeper.key === key);
    waiting.sort((a, b) => a.thread.priority - b.thread.priority);
    for (const sleeper of waiting.splice(0, count > 0 ? count : Infinity)) {
      remove(this.sleepers, sleeper);
      this.relock(sleeper.thread);
    }
    if (waiting.length === 0) this.process.memory.writeWord(key, 0);
  }

  private relock(thread: Thread): void {
    const { memory, handles } = this.process;
    const { address, tag } = thread.mutex;
    if (!memory.canWrite(address, 4)) return thread.resume(KernelResult.InvalidCurrentMemory.code);
    const value = memory.readWord(address);
    memory.writeWord(address, value === 0 ? tag : value | HAS_WAITERS);
    if (value === 0) return thread.resume();
    const owner = handles.find(value & ~HAS_WAITERS);
    if (owner instanceof Thread) queueOn(owner, thread);
    else thread.resume(KernelResult.InvalidState.code);
  }
}
