// What a guest debugger's handle names: its hold on one process, and the events that it has yet to fetch.
import { encode, encodeList, u32, u64Number } from '#horizon/binary/codec';
import { KernelResult } from '#horizon/results/kernel';
import { CORE_COUNT } from '#horizon/svc/capabilities';
import { BreakPointType, ContinueFlag, CreateProcessInfo, debugEvent, DebugEventType } from '#horizon/svc/debug';
import { DebugException, exceptionEvent, ExitReason, ProcessFlag } from '#horizon/svc/debug';
import { Register } from '../../cpu/context';
import { Waitable } from '../../objects/object';
import { ProcessState, type Process } from '../../objects/process';
import { Suspension, type Thread } from '../../threads/thread';
import type { Pilot } from '../slices';

/** The console, too, drops events when it has no room for them. */
const MAX_EVENTS = 1024;
const CoreUse = { Idle: -1, OtherProcess: -2 } as const;

/** Hears whether the debugger says that it has dealt with an exception. */
export type Verdict = (isHandled: boolean) => void;

export function suspendAll({ threads }: Process, isSuspended: boolean): void {
  for (const thread of threads) thread.setSuspended(Suspension.Debug, isSuspended);
}

function creationEvent({ id, options, exceptions }: Process): Uint8Array {
  const { programId, name, addressSpace, role } = options;
  const usual = ProcessFlag.Is64Bit | (addressSpace << 1) | (role === 'application' ? ProcessFlag.IsApplication : 0);
  const info = { programId, processId: id, name, flags: options.flags ?? usual };
  const exceptionContextAddress = exceptions.regionAddress;
  return debugEvent(DebugEventType.CreateProcess, 0, encode(CreateProcessInfo, { ...info, exceptionContextAddress }));
}

export class Debug extends Waitable implements Pilot {
  readonly description: string;
  /** Those that stop after each instruction. */
  readonly steppers = new Set<Thread>();
  private readonly events: Uint8Array[] = [];
  private readonly announced = new WeakSet<Thread>();
  private readonly stepped = new Set<Thread>();
  private readonly verdicts = new Map<Thread, Verdict>();
  private readonly stateAfterwards: number;
  private continueFlags = 0;

  /** `crash` is the event of a process that has crashed and is waiting for a debugger. */
  constructor(
    readonly process: Process,
    crash: Uint8Array | undefined,
    private readonly onDetach: () => void,
  ) {
    super();
    this.description = `a debug event of ${process.description}`;
    this.stateAfterwards = process.state === ProcessState.Crashed ? ProcessState.Crashed : ProcessState.Running;
    process.open().changeState(process.hasStarted ? ProcessState.DebugBreak : ProcessState.CreatedAttached);
    this.push(creationEvent(process));
    suspendAll(process, true);
    for (const thread of process.threads) if (thread.state !== 'created') this.push(this.announce(thread));
    if (crash) this.push(crash);
    this.push(exceptionEvent(DebugException.DebuggerAttached, 0));
  }

  get isSignalled(): boolean {
    return this.events.length > 0 || this.process.hasEnded;
  }

  get hearsExceptions(): boolean {
    return (this.continueFlags & ContinueFlag.EnableExceptionEvent) !== 0;
  }

  /** The process, for all that needs it alive. */
  get target(): Process {
    if (this.process.hasEnded) throw KernelResult.ProcessTerminated;
    return this.process;
  }

  takeEvent(): Uint8Array {
    const event = this.events.shift();
    if (!event) throw KernelResult.NoEvent;
    return event;
  }

  breakIn(): void {
    const { target } = this;
    const everyThread = [...target.kernel.processes.values()].flatMap(({ threads }) => [...threads]);
    const cores = Array.from({ length: CORE_COUNT }, (_, core) => {
      const queued = everyThread.filter((thread) => thread.isSchedulable && thread.core === core);
      const [first] = queued.sort((a, b) => a.priority - b.priority);
      if (!first) return CoreUse.Idle;
      return first.process === target ? first.id : CoreUse.OtherProcess;
    });
    this.stop(exceptionEvent(DebugException.DebuggerBreak, 0, 0, ...cores));
  }

  raise(thread: Thread, event: Uint8Array, verdict: Verdict): void {
    this.verdicts.set(thread, verdict);
    this.stop(event);
  }

  continue(flags: number, threadIds: number[]): void {
    const { target } = this;
    if (this.events.length > 0) throw KernelResult.Busy;
    this.continueFlags = flags;
    const isChosen = ({ id }: Thread): boolean =>
      (flags & ContinueFlag.All) !== 0 || threadIds.includes(id) !== ((flags & ContinueFlag.Others) !== 0);
    const chosen = [...target.threads].filter(isChosen);
    for (const thread of chosen) thread.setSuspended(Suspension.Debug, false);
    const isHeld = [...target.threads].some(({ suspensions }) => suspensions & Suspension.Debug);
    if (target.hasStarted) target.changeState(isHeld ? ProcessState.DebugBreak : ProcessState.RunningAttached);
    for (const thread of chosen) this.giveVerdict(thread, (flags & ContinueFlag.ExceptionHandled) !== 0);
  }

  threadExiting({ id }: Thread): void {
    this.stop(debugEvent(DebugEventType.ExitThread, id, encode(u32, ExitReason.Exited)));
  }

  processEnding(reason: number): void {
    this.verdicts.clear();
    this.push(debugEvent(DebugEventType.ExitProcess, 0, encode(u32, reason)));
  }

  /** A new thread is announced just before its first instruction, and a step just before the next. */
  admit(thread: Thread): Thread {
    if (!this.announced.has(thread)) {
      this.stop(this.announce(thread));
    } else if (this.stepped.delete(thread)) {
      this.steppers.delete(thread);
      const pc = thread.context.address(Register.Pc);
      thread.kernel.debugging.guests.reportBreakpoint(thread, pc, BreakPointType.Instruction);
    }
    return thread;
  }

  isStepping(thread: Thread): boolean {
    return this.steppers.has(thread);
  }

  hasStepped(thread: Thread): void {
    this.stepped.add(thread);
  }

  protected override destroy(): void {
    const { process } = this;
    this.onDetach();
    if (!process.hasEnded) {
      process.changeState(process.hasStarted ? this.stateAfterwards : ProcessState.Created);
      suspendAll(process, process.state === ProcessState.Crashed);
      for (const thread of [...this.verdicts.keys()]) this.giveVerdict(thread, true);
    }
    process.close();
  }

  private giveVerdict(thread: Thread, isHandled: boolean): void {
    const verdict = this.verdicts.get(thread);
    this.verdicts.delete(thread);
    verdict?.(isHandled);
  }

  private announce(thread: Thread): Uint8Array {
    this.announced.add(thread);
    return debugEvent(DebugEventType.CreateThread, thread.id, encodeList(u64Number, [thread.id, thread.localAddress]));
  }

  private stop(event: Uint8Array): void {
    const { process } = this;
    suspendAll(process, true);
    if (process.state === ProcessState.RunningAttached) process.changeState(ProcessState.DebugBreak);
    this.push(event);
  }

  private push(event: Uint8Array): void {
    if (this.events.length < MAX_EVENTS) this.events.push(event);
    this.notify();
  }
}
