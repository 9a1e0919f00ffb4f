// Which guest debugs which, and what becomes of an exception that a process has not handled itself.
import { KernelResult } from '#horizon/results/kernel';
import { BREAK_INSTRUCTION, DebugException, exceptionEvent, ExitReason, ProcessFlag } from '#horizon/svc/debug';
import { Register } from '../../cpu/context';
import { ProcessState, type Process } from '../../objects/process';
import { ExceptionType, type Fault } from '../../threads/exceptions';
import type { Thread } from '../../threads/thread';
import { INSTRUCTION_SIZE } from '../instructions';
import { instructionAt } from '../memory';
import { Debug, suspendAll } from './debug-object';
import { DebugRegisters } from './registers';

const SVC_ID_MASK = 0xff;

export interface Break {
  reason: number;
  address: number;
  size: number;
}

function eventOf({ id, process, context }: Thread, { type, address, syndrome }: Fault): Uint8Array {
  const pc = context.address(Register.Pc);
  const instruction = instructionAt(process, pc);
  if (type === ExceptionType.DataAbort) return exceptionEvent(DebugException.DataAbort, id, address);
  if (type === ExceptionType.UnalignedInstruction) return exceptionEvent(DebugException.AlignmentFault, id, address);
  if (type === ExceptionType.InvalidSystemCall) {
    return exceptionEvent(DebugException.UndefinedSystemCall, id, address, syndrome & SVC_ID_MASK);
  }
  if (instruction === undefined) return exceptionEvent(DebugException.InstructionAbort, id, address);
  return exceptionEvent(DebugException.UndefinedInstruction, id, pc, instruction);
}

export class GuestDebuggers {
  readonly registers = new DebugRegisters();
  private readonly attached = new Map<Process, Debug>();
  /** Those that an exception ends, which may be within their debugger's SVC. */
  private readonly doomed = new WeakSet<Process>();
  private readonly crashes = new WeakMap<Process, Uint8Array>();

  debuggerOf(process: Process): Debug | undefined {
    return this.attached.get(process);
  }

  /** The caller has the one reference. */
  attach(process: Process): Debug {
    if (this.attached.has(process)) throw KernelResult.Busy;
    if (process.hasEnded) throw KernelResult.ProcessTerminated;
    const crash = process.state === ProcessState.Crashed ? this.crashes.get(process) : undefined;
    const debug = new Debug(process, crash, () => this.attached.delete(process));
    this.attached.set(process, debug);
    return debug;
  }

  isAtBreakInstruction({ process, context }: Thread): boolean {
    return this.attached.has(process) && instructionAt(process, context.address(Register.Pc)) === BREAK_INSTRUCTION;
  }

  reportFault(thread: Thread, fault: Fault): void {
    this.report(thread, eventOf(thread, fault), fault.cause, fault);
  }

  reportBreakpoint(thread: Thread, address: number, type: number): void {
    this.report(thread, exceptionEvent(DebugException.BreakPoint, thread.id, address, type), 'a hardware breakpoint');
  }

  /** `cause` is undefined for a Break that only notifies. */
  reportBreak(thread: Thread, { reason, address, size }: Break, cause: string | undefined): void {
    const { context, process } = thread;
    const next = context.address(Register.Pc);
    const event = exceptionEvent(DebugException.UserBreak, thread.id, next, reason, address, size);
    const debug = this.attached.get(process);
    if (!debug?.hearsExceptions && cause === undefined) return;

    // A debugger finds the thread at its SVC, and unless it says that it has dealt with that, the SVC is made again.
    context.set(Register.Pc, next - INSTRUCTION_SIZE);
    context.set(0, reason);
    const goOn = (): void => {
      if (cause !== undefined) this.giveUp(thread, event, cause);
      else if (context.address(Register.Pc) === next - INSTRUCTION_SIZE) context.set(Register.Pc, next);
    };
    if (debug?.hearsExceptions) debug.raise(thread, event, (isHandled) => isHandled && goOn());
    else goOn();
  }

  processEnding(process: Process, running: Thread | undefined): void {
    const isOfItself = running?.process === process || this.doomed.has(process);
    this.attached.get(process)?.processEnding(isOfItself ? ExitReason.Exited : ExitReason.Terminated);
    this.registers.forget(process);
  }

  private report(thread: Thread, event: Uint8Array, cause: string, fault?: Fault): void {
    const debug = this.attached.get(thread.process);
    if (!debug) return this.giveUp(thread, event, cause, fault);
    debug.steppers.delete(thread);
    if (!debug.hearsExceptions) return thread.kernel.crash(thread, cause, fault);
    debug.raise(thread, event, (isHandled) => isHandled || this.giveUp(thread, event, cause, fault));
  }

  /** A process that was created for debugging stays: it tries again under its debugger, or waits for one. */
  private giveUp(thread: Thread, event: Uint8Array, cause: string, fault?: Fault): void {
    const { process, kernel } = thread;
    if (!((process.options.flags ?? 0) & ProcessFlag.EnableDebug)) {
      this.doomed.add(process);
      return kernel.crash(thread, cause, fault);
    }
    if (this.attached.has(process)) return;
    this.crashes.set(process, event);
    suspendAll(process, true);
    process.changeState(ProcessState.Crashed);
  }
}
