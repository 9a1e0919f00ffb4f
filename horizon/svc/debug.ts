// What the kernel tells a debugger, and what a debugger may ask.
import { array, byteArray, encode, padding, string, u32, u64, u64Number } from '../binary/codec';
import { struct } from '../binary/struct';

export const DebugEventType = {
  CreateProcess: 0,
  CreateThread: 1,
  ExitProcess: 2,
  ExitThread: 3,
  Exception: 4,
} as const;

export const DebugException = {
  UndefinedInstruction: 0,
  InstructionAbort: 1,
  DataAbort: 2,
  AlignmentFault: 3,
  DebuggerAttached: 4,
  BreakPoint: 5,
  UserBreak: 6,
  DebuggerBreak: 7,
  UndefinedSystemCall: 8,
} as const;

export const BreakPointType = { Instruction: 0, Data: 1 } as const;
export const ExitReason = { Exited: 0, Terminated: 1 } as const;
export const ContinueFlag = { ExceptionHandled: 1, EnableExceptionEvent: 2, All: 4, Others: 8 } as const;
/** The last two are Atmosphère's. */
export const ContextFlag = {
  General: 1,
  Control: 2,
  Fpu: 4,
  FpuControl: 8,
  SetStep: 2 ** 30,
  ClearStep: 2 ** 31,
} as const;
export const ThreadParam = { Priority: 0, State: 1, IdealCore: 2, CurrentCore: 3, AffinityMask: 4 } as const;

/** Of CreateProcess. With EnableDebug, a process that crashes waits for a debugger. */
export const ProcessFlag = {
  Is64Bit: 1,
  EnableDebug: 1 << 4,
  IsApplication: 1 << 6,
  OptimizeAllocation: 1 << 11,
  All: 0x3fff,
} as const;

/** The undefined instruction that goes straight to a debugger, past the process's own handler. */
export const BREAK_INSTRUCTION = 0xe7ffffff;

const EVENT_STOPPED = 1;
const DebugEventInfo = struct({ type: u32, flags: u32, threadId: u64Number, info: byteArray(0x30) });
const ExceptionInfo = struct({ type: u32, _padding: padding(4), address: u64, details: array(u64, 4) });

export const CreateProcessInfo = struct({
  programId: u64,
  processId: u64Number,
  name: string(12),
  flags: u32,
  exceptionContextAddress: u64Number,
});

export function debugEvent(type: number, threadId: number, info: Uint8Array): Uint8Array {
  const flags = type === DebugEventType.ExitProcess ? 0 : EVENT_STOPPED;
  return encode(DebugEventInfo, { type, flags, threadId, info });
}

export function exceptionEvent(
  type: number,
  threadId: number,
  address: number | bigint = 0,
  ...details: number[]
): Uint8Array {
  const words = Array.from({ length: 4 }, (_, at) => BigInt.asUintN(64, BigInt(details[at] ?? 0)));
  return debugEvent(
    DebugEventType.Exception,
    threadId,
    encode(ExceptionInfo, { type, address: BigInt(address), details: words }),
  );
}
