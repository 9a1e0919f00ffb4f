import { decode, u32 } from '#horizon/binary/codec';
import { Result } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import type { Process } from '../objects/process';
import type { SomeHandlers } from './handler';

const NOTIFICATION_ONLY = 0x80000000;
const BREAK_REASONS = [
  'Panic',
  'Assert',
  'User',
  'PreLoadDll',
  'PostLoadDll',
  'PreUnloadDll',
  'PostUnloadDll',
  'CppException',
];
const MAX_SHOWN_BYTES = 64;
const MAX_STRING_SIZE = 1 << 20;

/** Four bytes are a result, by convention. */
function describeBuffer({ memory }: Process, address: number, size: number): string {
  const shown = Math.min(size, MAX_SHOWN_BYTES);
  if (!memory.canRead(address, shown)) return '';
  const data = memory.read(address, shown);
  if (size === u32.size) return ` with ${Result.of(decode(u32, data))}`;
  return ` with the ${size} bytes ${Buffer.from(data).toString('hex')}${size > shown ? '...' : ''}`;
}

export const diagnosticHandlers = {
  Break({ reason, address, size }, thread) {
    const name = BREAK_REASONS[reason] ?? `reason 0x${reason.toString(16)}`;
    const cause = `aborted (Break: ${name})${describeBuffer(thread.process, address, size)}`;
    const { guests } = thread.kernel.debugging;
    guests.reportBreak(thread, { reason, address, size }, reason & NOTIFICATION_ONLY ? undefined : cause);
  },

  OutputDebugString({ address, size }, { kernel, process }) {
    if (size === 0) return;
    if (!process.pageTable.contains(address, size)) throw KernelResult.InvalidCurrentMemory;
    const data = process.memory.read(address, Math.min(size, MAX_STRING_SIZE));
    kernel.journal.print(Buffer.from(data).toString().replaceAll('\0', ''));
  },

  ReturnFromException: ({ result }, thread) => thread.process.exceptions.returnFromHandler(thread, result),

  // Only development kernels do anything in these two.
  KernelDebug: () => undefined,
  ChangeKernelTraceState: () => undefined,
} satisfies SomeHandlers;
