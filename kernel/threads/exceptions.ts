// What happens when a thread faults: its process gets to handle it, one thread at a time, and otherwise crashes.
import { array, u32, u64, viewOf } from '#horizon/binary/codec';
import { struct } from '#horizon/binary/struct';
import { SUCCESS } from '#horizon/result';
import { Register } from '../cpu/context';
import { Stop } from '../cpu/mailbox';
import type { Process } from '../objects/process';
import { firstInLine, remove, type Thread } from './thread';

export const ExceptionType = {
  InstructionAbort: 0x100,
  DataAbort: 0x101,
  UnalignedInstruction: 0x102,
  InvalidSystemCall: 0x301,
} as const;

/** The classes of ESR_EL1, in place, with the bit for a 32-bit instruction. */
const Syndrome = { Unknown: 0x02000000, Svc: 0x56000000, Fetch: 0x82000000, Pc: 0x8a000000, Data: 0x92000000 } as const;
const BRK_SYNDROME = 0xf2000000;
const WRITE_BIT = 0x40;
const TRANSLATION_FAULT = 0x7;
/** A translation fault at level 0, for addresses beyond those of any process. */
const OUT_OF_RANGE_FAULT = 0x4;
const ADDRESS_LIMIT = 2 ** 39;
const PERMISSION_FAULT = 0xf;
/** A handler may change the condition flags, and no other part of PSTATE. */
const CONDITION_FLAGS = 0xf0000000;
const SAVED_REGISTER_COUNT = 9;
const INSTRUCTION_SIZE = 4n;
/** Offsets in the process's local region: a little stack for the handler, and above it the ExceptionInfo. */
const HANDLER_STACK_TOP = 0x140;
const INFO_OFFSET = 0x148;

const ExceptionInfo = struct({
  registers: array(u64, SAVED_REGISTER_COUNT),
  lr: u64,
  sp: u64,
  pc: u64,
  pstate: u32,
  afsr0: u32,
  afsr1: u32,
  esr: u32,
  far: u64,
});

export interface Fault {
  /** One line for a person. */
  cause: string;
  type: number;
  syndrome: number;
  address: bigint;
}

function brkNumberAt({ pageTable }: Process, address: bigint): number {
  return (pageTable.physical.view.getUint32(pageTable.physicalOf(Number(address)), true) >>> 5) & 0xffff;
}

/** The fault of a thread that cpu-core has stopped for one. */
export function faultOf(thread: Thread, stop: number, address: bigint): Fault {
  const { pageTable } = thread.process;
  const where = `0x${address.toString(16)}`;
  const isMapped = address < pageTable.layout.end && !Number.isNaN(pageTable.physicalOf(Number(address)));
  const status = isMapped ? PERMISSION_FAULT : address < ADDRESS_LIMIT ? TRANSLATION_FAULT : OUT_OF_RANGE_FAULT;
  const fault = (cause: string, type: number, syndrome: number): Fault => ({ cause, type, syndrome, address });
  const access = (verb: string, forbidden: string): string =>
    `${verb} ${where}, which is not ${isMapped ? forbidden : 'mapped'}`;
  switch (stop) {
    case Stop.ReadFault:
      return fault(access('read from', 'readable'), ExceptionType.DataAbort, Syndrome.Data + status);
    case Stop.WriteFault:
      return fault(access('write to', 'writable'), ExceptionType.DataAbort, Syndrome.Data + WRITE_BIT + status);
    case Stop.ExecuteFault:
      if (address % 4n) return fault(`jump to the unaligned ${where}`, ExceptionType.UnalignedInstruction, Syndrome.Pc);
      return fault(access('jump to', 'executable'), ExceptionType.InstructionAbort, Syndrome.Fetch + status);
    case Stop.Brk:
      return fault(
        'BRK instruction',
        ExceptionType.InstructionAbort,
        BRK_SYNDROME + brkNumberAt(thread.process, address),
      );
    default:
      return fault('undefined instruction', ExceptionType.InstructionAbort, Syndrome.Unknown);
  }
}

export class Exceptions {
  /** The fault being handled, with the registers as they were at it. */
  private current: { thread: Thread; fault: Fault; registers: Uint8Array } | undefined;
  private readonly queue: { thread: Thread; fault: Fault }[] = [];

  /** `regionAddress` is the process's local region, where a handler finds the registers that it may change. */
  constructor(
    private readonly process: Process,
    readonly regionAddress: number,
  ) {}

  isHandledBy(thread: Thread): boolean {
    return this.current?.thread === thread;
  }

  /** The fault is at the SVC instruction, which the thread has already passed. */
  raiseForSvc(thread: Thread, number: number, cause: string): void {
    const address = thread.context.get(Register.Pc) - INSTRUCTION_SIZE;
    thread.context.set(Register.Pc, address);
    this.raise(thread, { cause, type: ExceptionType.InvalidSystemCall, syndrome: Syndrome.Svc + number, address });
  }

  raise(thread: Thread, fault: Fault): void {
    thread.pinning.interrupt();
    const { guests } = thread.kernel.debugging;
    if (guests.isAtBreakInstruction(thread)) return guests.reportFault(thread, fault);
    if (!this.current) return this.enterHandler(thread, fault);
    if (this.current.thread === thread) return this.crash(this.current);
    const entry = { thread, fault };
    const x0 = thread.context.get(0);
    this.queue.push(entry);
    thread.block({
      describe: () => "another thread's exception handler",
      leave: () => {
        remove(this.queue, entry);
        thread.context.set(0, x0);
      },
    });
  }

  returnFromHandler(thread: Thread, result: number): void {
    if (this.current && result !== SUCCESS) return this.crash(this.current);
    const { registers, lr, sp, pc, pstate } = ExceptionInfo.read(this.regionView(), INFO_OFFSET);
    const { context } = thread;
    registers.forEach((value, index) => context.set(index, value));
    context.set(Register.Lr, lr);
    context.set(Register.Sp, sp);
    context.set(Register.Pc, pc);
    context.set(Register.Pstate, (pstate & CONDITION_FLAGS) >>> 0);
    this.forget(thread);
  }

  /** Lets the next faulting thread in, if this one was in the handler. */
  forget(thread: Thread): void {
    if (this.current?.thread !== thread) return;
    this.current = undefined;
    const first = firstInLine(this.queue.map((entry) => entry.thread));
    const next = this.queue.find((entry) => entry.thread === first);
    if (!next || this.process.hasEnded) return;
    next.thread.resume();
    this.enterHandler(next.thread, next.fault);
  }

  private regionView(): DataView {
    return viewOf(this.process.localRegions.bytesOf(this.regionAddress));
  }

  /** The handler is the process's entry point, which tells an exception from its start by x0. */
  private enterHandler(thread: Thread, fault: Fault): void {
    const { context } = thread;
    this.current = { thread, fault, registers: context.bytes.slice() };
    ExceptionInfo.write(this.regionView(), INFO_OFFSET, {
      registers: Array.from({ length: SAVED_REGISTER_COUNT }, (_, index) => context.get(index)),
      ...{ lr: context.get(Register.Lr), sp: context.get(Register.Sp), pc: context.get(Register.Pc) },
      ...{ pstate: context.low(Register.Pstate), afsr0: 0, afsr1: 0, esr: fault.syndrome, far: fault.address },
    });
    const entry = this.process.options.code.address;
    const stackTop = this.regionAddress + HANDLER_STACK_TOP;
    thread.prepare({ entry, stackTop, x0: fault.type, x1: this.regionAddress + INFO_OFFSET });
    context.set(Register.Pstate, 0);
  }

  private crash({ thread, fault, registers }: NonNullable<Exceptions['current']>): void {
    thread.context.bytes.set(registers);
    thread.kernel.debugging.guests.reportFault(thread, fault);
    this.forget(thread);
  }
}
