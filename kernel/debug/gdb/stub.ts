// Halts and resumes the application for GDB. A halt is an await within the kernel's loop, so the whole console stands
// still with it.
import { Outcome } from '#proto/console';
import { Register } from '../../cpu/context';
import type { Kernel } from '../../kernel';
import type { Notify } from '../../run/journal';
import { ExceptionType, type Fault } from '../../threads/exceptions';
import type { Thread } from '../../threads/thread';
import { isBrk } from '../instructions';
import { instructionAt } from '../memory';
import type { Pilot } from '../slices';
import { acceptOne, hexOf, type Connection } from './connection';
import { Inspector } from './inspector';
import { Resumption } from './resumption';

/** By GDB's numbers. */
const Signal = {
  Interrupt: 2,
  Illegal: 4,
  Trap: 5,
  Abort: 6,
  Kill: 9,
  Bus: 10,
  Segmentation: 11,
  System: 12,
  Stop: 17,
} as const;

interface Halt {
  signal: number;
  thread?: Thread | undefined;
  /** Further fields of the stop reply. */
  reason?: string;
}

interface Session {
  connection: Connection;
  inspector: Inspector;
}

function byteOf(value: number): string {
  return hexOf(Uint8Array.of(value));
}

function signalOf({ process, context }: Thread, fault: Fault | undefined): number {
  if (!fault) return Signal.Abort;
  if (fault.type === ExceptionType.InvalidSystemCall) return Signal.System;
  if (fault.type === ExceptionType.UnalignedInstruction) return Signal.Bus;
  const instruction = instructionAt(process, context.address(Register.Pc));
  if (fault.type === ExceptionType.DataAbort || instruction === undefined) return Signal.Segmentation;
  return isBrk(instruction) ? Signal.Trap : Signal.Illegal;
}

export class GdbStub implements Pilot {
  private session: Session | undefined;
  private resumption: Resumption | undefined;
  /** A breakpoint's or watchpoint's, to be reported before its thread goes on. */
  private pending: Halt | undefined;
  private stepped: Thread | undefined;
  private lastThread: Thread | undefined;
  private crash: Halt | undefined;
  private exitStatus: number | undefined;
  private readonly released = new AbortController();

  constructor(
    private readonly kernel: Kernel,
    port: number,
    private readonly notify: Notify,
  ) {
    kernel.errands.add(() => this.awaitGdb(port));
  }

  /** Lets go of the run, which has been told from outside to end. */
  release(): void {
    this.released.abort();
    if (!this.resumption) this.detach();
  }

  noteCrash(thread: Thread, fault: Fault | undefined): void {
    this.crash = { thread, signal: signalOf(thread, fault) };
  }

  noteExit(status: number): void {
    this.exitStatus = status;
  }

  /** Tells GDB how the run has ended. After a crash or a deadlock it may first look around. */
  async finish(): Promise<void> {
    const { outcome, cause } = this.kernel.ending ?? {};
    const halt = outcome === Outcome.DEADLOCK ? { signal: Signal.Stop } : this.crash;
    this.session?.connection.send(`O${hexOf(`atoll: ${cause}\n`)}`);
    if (halt && !this.released.signal.aborted) await this.halt(halt);
    const hasExited = outcome === Outcome.EXITED || outcome === Outcome.FAILED;
    const status = this.exitStatus ?? Number(outcome === Outcome.FAILED);
    this.session?.connection.send(hasExited ? `W${byteOf(status)}` : `X${byteOf(halt?.signal ?? Signal.Kill)}`);
    this.detach();
  }

  /**
   * A step is reported when its thread is about to go on, which is when an SVC has its result, and which leaves the
   * next step within the schedule. If GDB has asked that the other threads stay, it is reported before any of them runs.
   */
  async admit(thread: Thread): Promise<Thread> {
    if (thread.process !== this.session?.inspector.process) return thread;
    this.lastThread = thread;
    const { stepped, pending } = this;
    const isStepDue =
      stepped && (stepped === thread || stepped.state === 'ended' || !this.resumption?.includes(thread));
    if (pending) await this.halt(pending);
    else if (isStepDue) await this.halt({ signal: Signal.Trap, thread: stepped });

    const { resumption } = this;
    if (!resumption || resumption.includes(thread)) return thread;
    return [...thread.process.threads].find((other) => other.isSchedulable && resumption.includes(other)) ?? thread;
  }

  isStepping(thread: Thread): boolean {
    return thread.process === this.session?.inspector.process && (this.resumption?.steps(thread) ?? false);
  }

  hasStepped(thread: Thread): void {
    this.stepped = thread;
  }

  private async awaitGdb(port: number): Promise<void> {
    const { kernel, released } = this;
    const process = [...kernel.processes.values()].find(({ options }) => options.role === 'application');
    if (kernel.ending || !process) return;
    const announce = (listeningPort: number): void =>
      this.notify({ $case: 'debugger', value: { listeningPort, isHalted: true } });
    try {
      const connection = await acceptOne(port, announce, released.signal);
      connection.onInterrupt = () => this.interrupt();
      this.session = { connection, inspector: new Inspector(process, (thread, reason) => this.hit(thread, reason)) };
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const why = code === 'EADDRINUSE' ? 'it is in use; --gdb 0 picks a free one' : message;
      if (!released.signal.aborted) kernel.end(Outcome.ERROR, `cannot listen for GDB on port ${port}: ${why}`);
    }
    await this.halt({ signal: Signal.Trap });
  }

  /** A thread that was to stay runs only while those that were resumed wait, and GDB expects nothing from it. */
  private hit(thread: Thread, reason: string): void {
    if (this.resumption?.includes(thread)) this.pending ??= { signal: Signal.Trap, thread, reason };
  }

  private interrupt(): void {
    const { resumption, kernel } = this;
    if (!resumption) return;
    kernel.errands.add(async () => {
      if (this.resumption === resumption && !kernel.ending) await this.halt({ signal: Signal.Interrupt });
    });
    // Wakes a loop that sleeps.
    kernel.outside.arrive(() => undefined);
  }

  private async halt({ signal, thread = this.lastThread, reason = '' }: Halt): Promise<void> {
    const { session } = this;
    if (!session) return;
    const { threads } = session.inspector;
    const shown = threads.find((candidate) => candidate === thread) ?? threads[0];
    if (!shown || (this.crash && shown !== thread)) return;
    const reply = `T${byteOf(signal)}thread:${shown.id.toString(16)};${reason}`;
    if (this.resumption) session.connection.send(reply);
    this.resumption = this.pending = this.stepped = undefined;
    session.inspector.selected = shown;

    this.kernel.journal.flush();
    this.notify({ $case: 'debugger', value: { isHalted: true } });
    while (this.session && !this.resumption) this.obey(session, await session.connection.receive(), reply);
    this.notify({ $case: 'debugger', value: { isHalted: false } });
  }

  private obey({ connection, inspector }: Session, packet: string | undefined, stopReply: string): void {
    if (packet === undefined) return this.detach();
    this.resumption = Resumption.parse(packet, inspector.selected);
    if (this.resumption) return;
    if (packet === '?') return connection.send(stopReply);
    if (packet === 'QStartNoAckMode') {
      connection.isAcknowledging = false;
      return connection.send('OK');
    }
    if (!/^(D|k|vKill)(;|$)/.test(packet)) return connection.send(inspector.answer(packet));
    if (packet !== 'k') connection.send('OK');
    if (!packet.startsWith('D')) this.kernel.end(Outcome.STOPPED, 'GDB has killed the program');
    this.detach();
  }

  private detach(): void {
    const { session } = this;
    this.session = this.resumption = this.pending = this.stepped = undefined;
    session?.inspector.removePoints();
    session?.connection.close();
  }
}
