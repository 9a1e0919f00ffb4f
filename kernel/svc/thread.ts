import { KernelResult } from '#horizon/results/kernel';
import { CORE_COUNT } from '#horizon/svc/capabilities';
import { MICROSECOND } from '#horizon/time';
import { THREAD_CONTEXT_SIZE } from '../cpu/context';
import { Yield } from '../threads/scheduler';
import { Suspension, Thread } from '../threads/thread';
import { checkCore, checkPriority, isPausing } from './checks';
import type { SomeHandlers } from './handler';

const IdealCore = { None: -1, OfProcess: -2, Unchanged: -3 } as const;
/** A loop of sleeps shorter than this is a poll. */
const SHORTEST_REAL_SLEEP_NS = 20 * MICROSECOND;
const INTERRUPT_FLAG_OFFSET = 0x102;

function siblingOf(caller: Thread, handle: number): Thread {
  const thread = caller.resolve(handle, Thread);
  if (thread.process !== caller.process) throw KernelResult.InvalidHandle;
  return thread;
}

function otherSiblingOf(caller: Thread, handle: number): Thread {
  const thread = siblingOf(caller, handle);
  if (thread === caller) throw KernelResult.Busy;
  return thread;
}

export const threadHandlers = {
  CreateThread({ entry, argument, stackTop, priority, core }, { process, context }) {
    const idealCore = core === IdealCore.OfProcess ? process.idealCore : core;
    checkCore(process, idealCore);
    checkPriority(process, priority);
    const thread = process.createThread(priority, idealCore);
    thread.prepare({ entry, stackTop, x0: argument });
    thread.context.inheritFloatingPointState(context);
    return { thread: process.handles.adopt(thread) };
  },

  StartThread: ({ thread }, caller) => caller.resolve(thread, Thread).start(),

  ExitThread(_, thread) {
    thread.kernel.debugging.guests.debuggerOf(thread.process)?.threadExiting(thread);
    thread.exit();
  },

  SleepThread({ ns }, thread) {
    if (ns < SHORTEST_REAL_SLEEP_NS) thread.countFruitlessPoll();
    else thread.polling.reset();
    if (ns > 0) thread.block({ describe: () => 'its sleep to end', timeoutNs: ns, onTimeout: () => thread.resume() });
    else if (ns >= Yield.ToAnyThread) thread.kernel.scheduler.yield(thread, ns);
  },

  GetThreadPriority: ({ thread }, caller) => ({ priority: caller.resolve(thread, Thread).priority }),

  SetThreadPriority({ thread, priority }, caller) {
    checkPriority(caller.process, priority);
    siblingOf(caller, thread).setBasePriority(priority);
  },

  GetThreadCoreMask({ thread }, caller) {
    const { idealCore, affinity } = caller.resolve(thread, Thread);
    return { core: idealCore >>> 0, affinity };
  },

  SetThreadCoreMask({ thread: handle, core, affinity }, caller) {
    const thread = siblingOf(caller, handle);
    const { process, kernel } = caller;
    if (core === IdealCore.OfProcess)
      return kernel.scheduler.setAffinity(thread, process.idealCore, 1 << process.idealCore);
    if (affinity & ~BigInt(process.capabilities.coreMask)) throw KernelResult.InvalidCoreId;
    if (affinity === 0n) throw KernelResult.InvalidCombination;
    const idealCore = core === IdealCore.Unchanged ? thread.idealCore : core;
    if (idealCore < IdealCore.None || idealCore >= CORE_COUNT) throw KernelResult.InvalidCoreId;
    if (idealCore >= 0 && !(Number(affinity) & (1 << idealCore))) throw KernelResult.InvalidCombination;
    kernel.scheduler.setAffinity(thread, idealCore, Number(affinity));
  },

  GetCurrentProcessorNumber: (_, thread) => thread.core,
  GetThreadId: ({ thread }, caller) => ({ id: caller.resolve(thread, Thread).id }),

  SetThreadActivity({ thread: handle, activity }, caller) {
    const isPaused = isPausing(activity);
    const thread = otherSiblingOf(caller, handle);
    if (thread.state !== 'runnable' && thread.state !== 'waiting') throw KernelResult.InvalidState;
    if (Boolean(thread.suspensions & Suspension.Thread) === isPaused) throw KernelResult.InvalidState;
    thread.setSuspended(Suspension.Thread, isPaused);
  },

  GetThreadContext3({ context, thread: handle }, caller) {
    const thread = otherSiblingOf(caller, handle);
    if (!(thread.suspensions & Suspension.Thread)) throw KernelResult.InvalidState;
    caller.process.memory.write(context, thread.context.bytes.subarray(0, THREAD_CONTEXT_SIZE));
  },

  SynchronizePreemptionState: (_, { localRegion }) =>
    void localRegion.fill(0, INTERRUPT_FLAG_OFFSET, INTERRUPT_FLAG_OFFSET + 2),
} satisfies SomeHandlers;
