// The kernel behaves as in debug mode, as Atmosphère's does by default.
import { decodeList, u64Number } from '#horizon/binary/codec';
import { firmware } from '#horizon/firmware';
import { KernelResult } from '#horizon/results/kernel';
import { ContextFlag, ContinueFlag, ThreadParam } from '#horizon/svc/debug';
import { Permission, StateFlag } from '#horizon/svc/memory';
import { ADDRESS_WRAP } from '#horizon/svc/parameters';
import { THREAD_CONTEXT_SIZE } from '../cpu/context';
import { readContext, writeContext } from '../debug/guest/contexts';
import { Debug } from '../debug/guest/debug-object';
import { peek, poke } from '../debug/memory';
import { Process } from '../objects/process';
import { Suspension, type Thread } from '../threads/thread';
import { checkContains } from './checks';
import type { SomeHandlers } from './handler';
import { queryMemory } from './memory';
import { writeIdList } from './process';

const MAX_CONTINUED_THREADS = 0x60;
const CONTINUE_FLAGS = 0xf;
const CONTEXT_PARTS = 0xf;
const STEP_FLAGS = ContextFlag.SetStep | ContextFlag.ClearStep;
/** Before this, ContinueDebugEvent took one thread's id in place of a list. */
const LISTS_SINCE = firmware('3.0.0');
const COPY_CHUNK_SIZE = 1 << 20;
const THREAD_STATES = { waiting: 0, runnable: 1, ended: 4, created: 5 } as const;
const SuspendFlag = { Debug: 1, User: 2 } as const;

interface Transfer {
  debug: number;
  buffer: number;
  address: number;
  size: number;
}

function debugOf({ process }: Thread, handle: number): Debug {
  return process.handles.get(handle, Debug);
}

function heldThreadOf(debug: Debug, id: number): Thread {
  const thread = [...debug.target.threads].find((candidate) => candidate.id === id);
  if (!thread) throw KernelResult.InvalidId;
  if (!(thread.suspensions & Suspension.Debug)) throw KernelResult.InvalidState;
  return thread;
}

/** Goes block by block, so that all before a block that it may not touch has been copied. */
function transfer(
  { debug, buffer, address, size }: Transfer,
  caller: Thread,
  access: number,
  copy: (target: Process, address: number, buffer: number, size: number) => void,
): void {
  if (size === 0) throw KernelResult.InvalidSize;
  if (Math.max(address, buffer) + size >= ADDRESS_WRAP) throw KernelResult.InvalidCurrentMemory;
  const { target } = debugOf(caller, debug);
  checkContains(target.pageTable, address, size);
  checkContains(caller.process.pageTable, buffer, size);
  for (const { start, end, value } of target.pageTable.blocksWithin(address, size)) {
    const isDebuggable = value.state & StateFlag.CanDebug && value.permission !== Permission.None;
    if ((value.permission & access) !== access && !isDebuggable) throw KernelResult.InvalidCurrentMemory;
    for (let at = start; at < end; at += COPY_CHUNK_SIZE) {
      copy(target, at, buffer + at - address, Math.min(COPY_CHUNK_SIZE, end - at));
    }
  }
}

function listThreads({ kernel, process }: Thread, handle: number): Thread[] {
  if (handle === 0) return [...kernel.processes.values()].flatMap(({ threads }) => [...threads]);
  const object = process.handles.find(handle);
  return [...(object instanceof Debug ? object.process : process.handles.get(handle, Process)).threads];
}

function paramOf(thread: Thread, param: number): { wide: number; narrow: number } {
  const { suspensions } = thread;
  switch (param) {
    case ThreadParam.Priority:
      return { wide: 0, narrow: thread.priority };
    case ThreadParam.State: {
      const byDebugger = suspensions & Suspension.Debug ? SuspendFlag.Debug : 0;
      const byUser = suspensions & Suspension.Thread ? SuspendFlag.User : 0;
      return { wide: THREAD_STATES[thread.state], narrow: byDebugger | byUser };
    }
    case ThreadParam.IdealCore:
      return { wide: 0, narrow: thread.idealCore >>> 0 };
    case ThreadParam.CurrentCore:
      return { wide: 0, narrow: thread.core >>> 0 };
    case ThreadParam.AffinityMask:
      return { wide: 0, narrow: thread.affinity };
    default:
      throw KernelResult.InvalidEnumValue;
  }
}

export const debugHandlers = {
  DebugActiveProcess({ processId }, { kernel, process }) {
    const target = kernel.processes.get(processId);
    if (!target) throw KernelResult.InvalidProcessId;
    const isAllowed = target.capabilities.allowsDebug || process.capabilities.forcesDebug;
    if (!isAllowed || target === process) throw KernelResult.InvalidState;
    return { debug: process.handles.adopt(kernel.debugging.guests.attach(target)) };
  },

  BreakDebugProcess: ({ debug }, caller) => debugOf(caller, debug).breakIn(),

  TerminateDebugProcess({ debug }, caller) {
    const { process } = debugOf(caller, debug);
    if (process.hasStarted) process.terminate();
  },

  GetDebugEvent: ({ event, debug }, caller) => caller.process.memory.write(event, debugOf(caller, debug).takeEvent()),

  ContinueDebugEvent({ debug, flags, threadIds, count }, caller) {
    const both = ContinueFlag.All | ContinueFlag.Others;
    if (flags & ~CONTINUE_FLAGS || (flags & both) === both) throw KernelResult.InvalidEnumValue;
    if (caller.kernel.settings.firmware < LISTS_SINCE) return debugOf(caller, debug).continue(flags, [threadIds]);
    if (count < 0 || count > MAX_CONTINUED_THREADS) throw KernelResult.OutOfRange;
    const ids = decodeList(u64Number, caller.process.memory.read(threadIds, count * u64Number.size));
    debugOf(caller, debug).continue(flags, ids);
  },

  GetThreadList: ({ ids, capacity, debug }, caller) =>
    writeIdList(caller.process, ids, capacity, () => listThreads(caller, debug).map(({ id }) => id)),

  GetDebugThreadContext({ context, debug, threadId, flags }, caller) {
    if (flags & ~CONTEXT_PARTS) throw KernelResult.InvalidEnumValue;
    caller.process.memory.write(context, readContext(heldThreadOf(debugOf(caller, debug), threadId), flags));
  },

  SetDebugThreadContext({ debug: handle, threadId, context, flags }, caller) {
    if (flags & ~(CONTEXT_PARTS | STEP_FLAGS) || (flags & STEP_FLAGS) === STEP_FLAGS)
      throw KernelResult.InvalidEnumValue;
    const bytes = caller.process.memory.read(context, THREAD_CONTEXT_SIZE);
    const debug = debugOf(caller, handle);
    const thread = heldThreadOf(debug, threadId);
    if (flags & ContextFlag.SetStep) debug.steppers.add(thread);
    if (flags & ContextFlag.ClearStep) debug.steppers.delete(thread);
    if (flags & STEP_FLAGS && !(flags & CONTEXT_PARTS)) return;
    if (thread.state === 'waiting') throw KernelResult.InvalidState;
    writeContext(thread, bytes, flags);
  },

  QueryDebugProcessMemory: ({ info, debug, address }, caller) =>
    queryMemory(debugOf(caller, debug).target, address, caller.process, info),

  ReadDebugProcessMemory: (request, caller) =>
    transfer(request, caller, Permission.Read, (target, address, buffer, size) =>
      caller.process.memory.write(buffer, peek(target, address, size)),
    ),

  WriteDebugProcessMemory: (request, caller) =>
    transfer(request, caller, Permission.ReadWrite, (target, address, buffer, size) =>
      poke(target, address, caller.process.memory.read(buffer, size, KernelResult.InvalidCurrentMemory)),
    ),

  SetHardwareBreakPoint({ name, flags, value }, caller) {
    const processOf = (): Process => debugOf(caller, value % 2 ** 32).target;
    caller.kernel.debugging.guests.registers.set(caller.core, name, flags, value, processOf);
  },

  GetDebugThreadParam({ debug, threadId, param }, caller) {
    const thread = [...debugOf(caller, debug).process.threads].find(({ id }) => id === threadId);
    if (!thread) throw KernelResult.InvalidThreadId;
    return paramOf(thread, param);
  },
} satisfies SomeHandlers;
