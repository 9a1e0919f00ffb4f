import { firmware } from '#horizon/firmware';
import { codeOf, SUCCESS } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import type { Input, SvcRow } from '#horizon/svc/parameters';
import { SVCS } from '#horizon/svc/table';
import { injectSvcFault } from '../faults/svc-faults';
import type { Thread } from '../threads/thread';
import { cacheHandlers } from './cache';
import { createProcessHandlers } from './create-process';
import { debugHandlers } from './debug';
import { deviceHandlers } from './device';
import { diagnosticHandlers } from './diagnostics';
import { SET_BY_WAIT, type SvcHandlers } from './handler';
import { infoHandlers } from './info';
import { ipcHandlers } from './ipc';
import { memoryHandlers } from './memory';
import { memoryObjectHandlers } from './memory-objects';
import { physicalMemoryHandlers } from './physical-memory';
import { portHandlers } from './port';
import { processHandlers } from './process';
import { processMemoryHandlers } from './process-memory';
import { resourceLimitHandlers } from './resource-limit';
import { synchronizationHandlers } from './synchronization';
import { threadHandlers } from './thread';

const handlers: SvcHandlers = {
  ...cacheHandlers,
  ...createProcessHandlers,
  ...debugHandlers,
  ...deviceHandlers,
  ...diagnosticHandlers,
  ...infoHandlers,
  ...ipcHandlers,
  ...memoryHandlers,
  ...memoryObjectHandlers,
  ...physicalMemoryHandlers,
  ...portHandlers,
  ...processHandlers,
  ...processMemoryHandlers,
  ...resourceLimitHandlers,
  ...synchronizationHandlers,
  ...threadHandlers,
};

type Registers = Record<string, number | bigint>;
type AnyHandler = (input: Record<string, unknown>, thread: Thread) => unknown;

interface Svc {
  name: string;
  row: SvcRow;
  since: number;
  inputs: { name: string; register: number; input: Input<unknown> }[];
  outputs: string[];
  handler: AnyHandler | undefined;
}

const svcsById: Svc[] = [];
for (const [name, row] of Object.entries<SvcRow>(SVCS)) {
  const parameters = Object.entries(row.parameters ?? {});
  svcsById[row.id] = {
    name,
    row,
    since: row.since ? firmware(row.since) : 0,
    inputs: parameters.flatMap(([name, input], register) => (input.isOutput ? [] : [{ name, register, input }])),
    outputs: parameters.filter(([, { isOutput }]) => isOutput).map(([name]) => name),
    handler: (handlers as unknown as Record<string, AnyHandler | undefined>)[name],
  };
}

function call({ name, row, inputs, outputs, handler }: Svc, thread: Thread): void {
  const { context } = thread;
  const values: Record<string, unknown> = {};
  for (const { name, register, input } of inputs)
    values[name] = input.read(context.low(register), context.high(register));
  // Set first, since a wait that the handler begins may end, with its own result, before the handler returns.
  if (!row.returns) context.set(0, SUCCESS);
  outputs.forEach((_, index) => context.set(index + 1, 0));
  if (!handler) {
    thread.kernel.journal.noteUnimplemented(`svc ${name} (0x${row.id.toString(16)})`);
    throw KernelResult.NotImplemented;
  }
  const returned = handler(values, thread);
  if (row.returns === 'value') context.set(0, returned as number);
  else if (returned !== SET_BY_WAIT)
    outputs.forEach((name, at) => context.set(at + 1, (returned as Registers)[name] ?? 0));
}

function perform(svc: Svc, thread: Thread): void {
  try {
    call(svc, thread);
  } catch (thrown) {
    thread.context.set(0, codeOf(thrown));
  }
}

/** Says why, if the thread may not make the SVC. */
function refusalOf(thread: Thread, { name, row, since }: Svc): string | undefined {
  const { kernel, process } = thread;
  if (kernel.settings.firmware < since) return `SVC ${name}, which this firmware lacks`;
  if (!process.capabilities.svcs.has(row.id)) return `SVC ${name}, which the program's NPDM forbids`;
  if (!thread.pinning.permits(row.id)) return `SVC ${name} within a critical section`;
  const isStray = row === SVCS.ReturnFromException && !process.exceptions.isHandledBy(thread);
  return isStray ? `SVC ${name} outside an exception handler` : undefined;
}

/** Only the low byte of the instruction's number counts. */
export function dispatchSvc(thread: Thread, number: number): void {
  const { kernel, process } = thread;
  const svc = svcsById[number & 0xff];
  kernel.lastCaller = thread;
  const refusal = svc && refusalOf(thread, svc);
  if (!svc || refusal) {
    return process.exceptions.raiseForSvc(
      thread,
      number,
      refusal ?? `SVC 0x${number.toString(16)}, which does not exist`,
    );
  }
  thread.isInSvc = true;
  if (kernel.faults.isEmpty || !injectSvcFault(thread, svc.name, svc.row, () => perform(svc, thread)))
    perform(svc, thread);
}
