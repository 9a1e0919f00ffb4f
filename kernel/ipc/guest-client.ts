// A guest thread as a client: its request is copied out of its memory, and the reply copied back.
import { encodeList, u32 } from '#horizon/binary/codec';
import { BufferMode, type BufferDescriptor, type WireMessage } from '#horizon/ipc/hipc';
import { codeOf, Result, SUCCESS } from '#horizon/result';
import { KernelResult } from '#horizon/results/kernel';
import { Attribute, Permission, StateFlag } from '#horizon/svc/memory';
import { MICROSECOND } from '#horizon/time';
import type { Requirement } from '../memory/page-table';
import type { ReadableEvent } from '../objects/event';
import type { Process } from '../objects/process';
import type { Thread } from '../threads/thread';
import { deliver, readPointers, takeHandles, type MessageBuffer } from './message-buffer';
import { closeHandles, type Call, type ClientSession, type Request, type Response } from './session';

/** What a round trip costs the caller, about as on the console. */
const IPC_COST_NS = 8 * MICROSECOND;
/** Buffers are copied, so their size in one message is bounded. */
const MAX_BUFFER_BYTES = 512 << 20;
/** A call that moves more than this is work, however often it is repeated. */
const MAX_POLL_BYTES = 1024;

const ALWAYS_IGNORED = Attribute.IpcLocked | Attribute.PermissionLocked;
const REQUIREMENTS: Record<number, Requirement> = {
  [BufferMode.Normal]: { flags: StateFlag.CanUseIpc, ignored: ALWAYS_IGNORED },
  [BufferMode.NonSecure]: { flags: StateFlag.CanUseNonSecureIpc, ignored: ALWAYS_IGNORED | Attribute.DeviceShared },
  [BufferMode.NonDevice]: { flags: StateFlag.CanUseNonDeviceIpc, ignored: ALWAYS_IGNORED | Attribute.DeviceShared },
};

function checkBuffers({ pageTable }: Process, wire: WireMessage): void {
  let total = 0;
  const check = ({ address, size, mode }: BufferDescriptor, access: number): void => {
    const requirement = REQUIREMENTS[mode];
    if (!requirement) throw KernelResult.InvalidCombination;
    if (size > 0) pageTable.check(address, size, { ...requirement, access });
    if ((total += size) > MAX_BUFFER_BYTES) throw KernelResult.OutOfMemory;
  };
  for (const descriptor of wire.sendBuffers) check(descriptor, Permission.Read);
  for (const descriptor of wire.receiveBuffers) check(descriptor, Permission.ReadWrite);
  for (const descriptor of wire.exchangeBuffers) check(descriptor, Permission.ReadWrite);
}

/** For the few commands that read what their output buffers hold. */
export function readReceiveBuffers({ process, wire }: NonNullable<Call['origin']>): Uint8Array[] {
  return wire.receiveBuffers.map(({ address, size }) => process.memory.read(address, size));
}

function readRequest(thread: Thread, wire: WireMessage): Request {
  const { process } = thread;
  // Only a reply may move handles.
  if (wire.moveHandles.length > 0) throw KernelResult.InvalidCombination;
  const handles = takeHandles(thread, wire);
  const read = ({ address, size }: BufferDescriptor): Uint8Array => process.memory.read(address, size);
  try {
    const pointers = readPointers(process, wire);
    checkBuffers(process, wire);
    return {
      type: wire.type,
      processId: wire.processId === undefined ? undefined : process.id,
      copyHandles: handles.copyHandles,
      moveHandles: handles.moveHandles,
      pointers,
      sendBuffers: wire.sendBuffers.map(read),
      receiveBuffers: wire.receiveBuffers.map(({ size }) => size),
      receiveContents: [],
      exchangeBuffers: wire.exchangeBuffers.map(read),
      receiveList: wire.receiveList.map(({ size }) => size),
      rawData: wire.rawData,
    };
  } catch (thrown) {
    closeHandles(handles);
    throw thrown;
  }
}

/** Returns the result of the SVC. */
function writeReply(buffer: MessageBuffer, wire: WireMessage, outcome: Response | Result): number {
  if (outcome instanceof Result) return outcome.code;
  const fill = (descriptors: BufferDescriptor[], contents: Uint8Array[]): void =>
    descriptors.forEach(({ address, size }, index) => {
      const data = contents[index];
      if (data) buffer.process.memory.write(address, data.subarray(0, size), KernelResult.InvalidCurrentMemory);
    });
  try {
    fill(wire.receiveBuffers, outcome.receiveBuffers);
    fill(wire.exchangeBuffers, outcome.exchangeBuffers);
    const { header, copyHandles, moveHandles, pointers, rawData } = outcome;
    deliver(buffer, wire, {
      type: header?.type ?? 0,
      processId: header?.processId,
      receiveListMode: header?.receiveListMode,
      copyHandles,
      moveHandles,
      pointers,
      rawData,
    });
    return SUCCESS;
  } catch (thrown) {
    return codeOf(thrown);
  }
}

/** Undefined for an exchange that is too large to be a poll. */
function fingerprintOf(session: ClientSession, request: Request, response: Response): number | undefined {
  const parts = [request.rawData, response.rawData, ...request.sendBuffers, ...response.receiveBuffers];
  for (const { data } of [...request.pointers, ...response.pointers]) parts.push(data);
  if (parts.reduce((total, { length }) => total + length, 0) > MAX_POLL_BYTES) return undefined;
  // FNV-1a
  let hash = session.id;
  for (const part of parts) for (let at = 0; at < part.length; at++) hash = Math.imul(hash ^ (part[at] ?? 0), 16777619);
  return hash;
}

/** Blocks the thread until the reply is in its buffer. If this throws, the buffer is still the caller's to release. */
export function sendSync(thread: Thread, session: ClientSession, buffer: MessageBuffer): void {
  const { kernel, process } = thread;
  const wire = buffer.parse();
  const request = readRequest(thread, wire);
  kernel.scheduler.charge(thread, IPC_COST_NS);
  const sentNs = kernel.clock.now;
  let title = '';
  thread.block({ describe: () => `the reply to ${title}`, leave: buffer.release });
  const complete = (outcome: Response | Result): void => {
    if (thread.state !== 'waiting') return;
    thread.resume(writeReply(buffer, wire, outcome));
    const isPrompt = kernel.clock.now === sentNs && !(outcome instanceof Result);
    const fingerprint = isPrompt ? fingerprintOf(session, request, outcome) : undefined;
    if (fingerprint !== undefined && thread.polling.isRepeat(fingerprint)) thread.countFruitlessPoll();
    else thread.polling.reset();
  };
  title = kernel.router.send(session, { request, origin: { process, wire }, complete }, thread);
}

/** Signals the event when the reply is in the buffer. A failure is written there as the third word. */
export function sendAsync(thread: Thread, session: ClientSession, buffer: MessageBuffer, event: ReadableEvent): void {
  const { kernel, process } = thread;
  const finish = (result: number): void => {
    if (result !== SUCCESS) buffer.write(0, encodeList(u32, [0, 0, result]));
    buffer.release();
    event.signal();
    event.close();
  };
  event.open();
  try {
    const wire = buffer.parse();
    const request = readRequest(thread, wire);
    const complete = (outcome: Response | Result): void =>
      finish(process.hasEnded ? SUCCESS : writeReply(buffer, wire, outcome));
    kernel.scheduler.charge(thread, IPC_COST_NS);
    kernel.router.send(session, { request, origin: { process, wire }, complete }, thread);
  } catch (thrown) {
    finish(codeOf(thrown));
  }
}
