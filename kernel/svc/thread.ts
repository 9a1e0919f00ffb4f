import { KernelResult } from '#horizon/results/kernel';
import { VIRTUAL_CORE_COUNT } from '#horizon/svc/capabilities';
import { MICROSECOND } from '#horizon/time';
import { Register } from '../cpu/context';
import { Yield } from '../threads/scheduler';
import { Suspension, Thread } from '../threads/thread';
import { checkCore, checkPriority, isPausing } from './checks';
import type { SomeHandlers } from './handler';

const IdealCore = { None: -1, OfProcess: -2, Unchanged: -3 } as const;
/** A loop of sleeps shorter than this is a poll. */
const SHORTEST_REAL_SLEEP_NS = 20 * MICROSECOND;
const IN_SYSTEM_CALL = 1;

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
    const isOfProcess = core === IdealCore.OfProcess;
    const idealCore = isOfProcess ? process.idealCore : core === IdealCore.Unchanged ? thread.idealCore : core;
    const mask = isOfProcess ? 1n << BigInt(idealCore) : affinity;
    if (mask & ~BigInt(process.capabilities.coreMask)) throw KernelResult.InvalidCoreId;
    if (mask === 0n) throw KernelResult.InvalidCombination;
    if (idealCore < IdealCore.None || idealCore >= VIRTUAL_CORE_COUNT) throw KernelResult.InvalidCoreId;
    if (core !== IdealCore.None && !(mask & (1n << BigInt(idealCore)))) throw KernelResult.InvalidCombination;
    kernel.scheduler.interruptCores();
    kernel.scheduler.setAffinity(thread, idealCore, Number(mask));
    if (!(thread.affinity & (1 << thread.core))) thread.pinning.holdUp(caller);
  },

  GetCurrentProcessorNumber: (_, thread) => thread.core,
  GetThreadId: ({ thread }, caller) => ({ id: caller.resolve(thread, Thread).id }),

  SetThreadActivity({ thread: handle, activity }, caller) {
    const isPaused = isPausing(activity);
    const thread = otherSiblingOf(caller, handle);
    if (thread.state !== 'runnable' && thread.state !== 'waiting') throw KernelResult.InvalidState;
    if (Boolean(thread.suspensions & Suspension.Thread) === isPaused) throw KernelResult.InvalidState;
    caller.kernel.scheduler.interruptCores();
    thread.setSuspended(Suspension.Thread, isPaused);
    if (isPaused) thread.pinning.holdUp(caller);
  },

  GetThreadContext3({ context, thread: handle }, caller) {
    const thread = otherSiblingOf(caller, handle);
    if (!(thread.suspensions & Suspension.Thread)) throw KernelResult.InvalidState;
    caller.process.memory.write(context, thread.context.toThreadContext(thread.isInSvc));
  },

  GetLastThreadInfo(_, caller) {
    const thread = caller.kernel.scheduler.previousOn(caller.core);
    if (!thread) throw KernelResult.NoThread;
    if (thread.process !== caller.process) throw KernelResult.UnknownThread;
    const { context, localAddress, isInSvc } = thread;
    return {
      ...{ fp: context.get(Register.Fp), sp: context.get(Register.Sp), lr: context.get(Register.Lr) },
      ...{ pc: context.pcOf(isInSvc), localRegion: localAddress, flags: isInSvc ? IN_SYSTEM_CALL : 0 },
    };
  },

  SynchronizePreemptionState: (_, { pinning }) => pinning.release(),
} satisfies SomeHandlers;
