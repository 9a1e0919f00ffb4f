// Where a guest keeps a message, and how messages get in and out of a process. Clients and servers share this.
import { alignUp } from '#horizon/binary/codec';
import { MESSAGE_BUFFER_SIZE, parseMessage, rawDataOffset, ReceiveListMode, serializeMessage } from '#horizon/ipc/hipc';
import type { PointerDescriptor, WireMessage } from '#horizon/ipc/hipc';
import type { Pointer } from '#horizon/ipc/message';
import { KernelResult } from '#horizon/results/kernel';
import { Permission, StateFlag } from '#horizon/svc/memory';
import { lock, unlock } from '../memory/aliases';
import { slicePages } from '../memory/physical';
import type { Process } from '../objects/process';
import type { Thread } from '../threads/thread';
import { closeHandles, type Slot } from './session';

export interface MessageBuffer {
  readonly process: Process;
  readonly address: number;
  readonly size: number;
  parse(): WireMessage;
  write(offset: number, data: Uint8Array): void;
  /** Gives a user buffer back to its process. */
  release(): void;
}

/** The header's fields cannot describe a message that reaches further. */
const MAX_MESSAGE_SIZE = 0x3000;
const POINTER_ALIGNMENT = 16;

export function localBuffer({ process, localAddress, localRegion }: Thread): MessageBuffer {
  return {
    process,
    address: localAddress,
    size: MESSAGE_BUFFER_SIZE,
    parse: () => parseMessage(localRegion.subarray(0, MESSAGE_BUFFER_SIZE)),
    write: (offset, data) => localRegion.set(data, offset),
    release: () => undefined,
  };
}

/** The process cannot touch the buffer until it is released. */
export function lockUserBuffer(process: Process, address: number, size: number): MessageBuffer {
  const table = process.pageTable;
  const pages = lock(table, address, size, { flags: StateFlag.CanIpcUserBuffer }, Permission.None);
  process.open();
  return {
    process,
    address,
    size,
    parse: () => parseMessage(table.physical.read(slicePages(pages, 0, MAX_MESSAGE_SIZE))),
    write: (offset, data) => table.physical.write(slicePages(pages, offset, data.length), data),
    release() {
      unlock(table, address, size);
      process.close();
    },
  };
}

/** As on the console, moved handles are gone from the sender even if the message is refused. */
export function takeHandles(thread: Thread, wire: WireMessage): { copyHandles: Slot[]; moveHandles: Slot[] } {
  const copyHandles = wire.copyHandles.map((handle) => thread.find(handle)?.open());
  const moveHandles = wire.moveHandles.map((handle) => thread.process.handles.take(handle));
  const isStale = (handles: number[], objects: Slot[]): boolean => handles.some((at, index) => at && !objects[index]);
  if (isStale(wire.copyHandles, copyHandles) || isStale(wire.moveHandles, moveHandles)) {
    closeHandles({ copyHandles, moveHandles });
    throw KernelResult.InvalidHandle;
  }
  return { copyHandles, moveHandles };
}

export function readPointers({ memory }: Process, wire: WireMessage): Pointer[] {
  return wire.pointers.map(({ index, address, size }) => ({
    index,
    data: memory.read(address, size, KernelResult.InvalidCurrentMemory),
  }));
}

export interface Delivery extends Partial<Pick<WireMessage, 'sendBuffers' | 'receiveBuffers' | 'exchangeBuffers'>> {
  type: number;
  processId?: number | undefined;
  /** The sender's. The kernel passes on the whole header, though not the list. */
  receiveListMode: number | undefined;
  copyHandles: Slot[];
  moveHandles: Slot[];
  pointers: Pointer[];
  rawData: Uint8Array;
}

type ReceiveList = Pick<WireMessage, 'receiveListMode' | 'receiveList'>;

/** Copies pointer data to where the receiver's list says. `used` is the size of the message itself. */
function placePointers(
  buffer: MessageBuffer,
  list: ReceiveList,
  pointers: Pointer[],
  used: number,
): PointerDescriptor[] {
  const isInMessage = list.receiveListMode === ReceiveListMode.InMessage;
  const isShared = isInMessage || list.receiveListMode === ReceiveListMode.OneBuffer;
  let cursor = 0;
  return pointers.map(({ index, data }) => {
    if (data.length === 0) return { index, address: 0, size: 0 };
    const room = isInMessage
      ? { address: buffer.address + used, size: buffer.size - used }
      : list.receiveList[isShared ? 0 : index];
    if (!room?.address) throw KernelResult.OutOfResource;
    const address = isShared ? alignUp(room.address + cursor, POINTER_ALIGNMENT) : room.address;
    cursor = address + data.length - room.address;
    if (cursor > room.size) throw KernelResult.OutOfResource;
    if (isInMessage) buffer.write(address - buffer.address, data);
    else buffer.process.memory.write(address, data, KernelResult.InvalidCurrentMemory);
    return { index, address, size: data.length };
  });
}

/** Writes a message for a process, which gets handles of its own. If this throws, it has got none. */
export function deliver(buffer: MessageBuffer, list: ReceiveList, delivery: Delivery): void {
  const { handles } = buffer.process;
  const { type, processId, rawData, sendBuffers = [], receiveBuffers = [], exchangeBuffers = [] } = delivery;
  const wire: WireMessage = {
    type,
    processId,
    copyHandles: delivery.copyHandles.map(() => 0),
    moveHandles: delivery.moveHandles.map(() => 0),
    pointers: delivery.pointers.map(({ index }) => ({ index, address: 0, size: 0 })),
    sendBuffers,
    receiveBuffers,
    exchangeBuffers,
    rawData,
    receiveListMode: delivery.receiveListMode ?? ReceiveListMode.None,
    receiveList: [],
  };
  const size = rawDataOffset(wire) + rawData.length;
  if (size > buffer.size) throw KernelResult.MessageTooLarge;
  wire.pointers = placePointers(buffer, list, delivery.pointers, size);

  if ([...delivery.copyHandles, ...delivery.moveHandles].filter(Boolean).length > handles.room) {
    throw KernelResult.OutOfHandles;
  }
  const grant = (object: Slot): number => (object ? handles.adopt(object.open()) : 0);
  wire.copyHandles = delivery.copyHandles.map(grant);
  wire.moveHandles = delivery.moveHandles.map(grant);
  buffer.write(0, serializeMessage(wire));
}
