// HIPC as it stands in a thread's message buffer: descriptors hold addresses, and handles are numbers.
import { viewOf } from '../binary/codec';
import { allocate } from '../binary/slab';
import { KernelResult } from '../results/kernel';
import type { HipcRequest, HipcResponse } from './message';

export interface Range {
  address: number;
  size: number;
}

export interface PointerDescriptor extends Range {
  index: number;
}

export interface BufferDescriptor extends Range {
  /** Which memory states the buffer may have; see BufferMode. */
  mode: number;
}

export const BufferMode = { Normal: 0, NonSecure: 1, Invalid: 2, NonDevice: 3 } as const;

/** Where pointer data for the receiver goes. Values above OneBuffer give each index a descriptor of its own. */
export const ReceiveListMode = { None: 0, InMessage: 1, OneBuffer: 2 } as const;

export interface WireMessage {
  type: number;
  processId?: number | undefined;
  copyHandles: number[];
  moveHandles: number[];
  pointers: PointerDescriptor[];
  sendBuffers: BufferDescriptor[];
  receiveBuffers: BufferDescriptor[];
  exchangeBuffers: BufferDescriptor[];
  rawData: Uint8Array;
  receiveListMode: number;
  receiveList: Range[];
}

/** The size of the message buffer at the start of a thread's local region. */
export const MESSAGE_BUFFER_SIZE = 0x100;

const HEADER_SIZE = 8;
const POINTER_DESCRIPTOR_SIZE = 8;
const BUFFER_DESCRIPTOR_SIZE = 12;
const RECEIVE_ENTRY_SIZE = 8;
const BIT_32 = 2 ** 32;
const BIT_36 = 2 ** 36;

function bits(word: number, first: number, count: number): number {
  return (word >>> first) & ((1 << count) - 1);
}

function hasSpecialHeader(message: { processId?: number; copyHandles: unknown[]; moveHandles: unknown[] }): boolean {
  return message.processId !== undefined || message.copyHandles.length + message.moveHandles.length > 0;
}

/** Where the raw data starts on the wire. CMIF needs it, as it aligns its payload to the start of the message. */
export function rawDataOffset(message: WireMessage | HipcRequest<unknown> | HipcResponse<unknown>): number {
  let offset = HEADER_SIZE + message.pointers.length * POINTER_DESCRIPTOR_SIZE;
  if (hasSpecialHeader(message)) offset += 4 * (1 + message.copyHandles.length + message.moveHandles.length);
  if (!('type' in message)) return offset;
  const buffers = message.sendBuffers.length + message.receiveBuffers.length + message.exchangeBuffers.length;
  return offset + (message.processId === undefined ? 0 : 8) + buffers * BUFFER_DESCRIPTOR_SIZE;
}

/** Parses a message, whose raw data is copied. One that runs past its buffer throws InvalidCombination. */
export function parseMessage(buffer: Uint8Array): WireMessage {
  const view = viewOf(buffer);
  let offset = 0;
  const take = (size: number): number => {
    if (offset + size > buffer.length) throw KernelResult.InvalidCombination;
    return (offset += size) - size;
  };
  const word = (): number => view.getUint32(take(4), true);
  const bytes = (size: number): Uint8Array => {
    const copy = allocate(size);
    copy.set(buffer.subarray(take(size), offset));
    return copy;
  };
  const repeat = <T>(count: number, read: () => T): T[] => {
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  };
  const pointer = (): PointerDescriptor => {
    const packed = word();
    const address = word() + bits(packed, 12, 4) * BIT_32 + bits(packed, 6, 3) * BIT_36;
    return { index: bits(packed, 0, 4), address, size: packed >>> 16 };
  };
  const mapped = (): BufferDescriptor => {
    const [size, address, packed] = [word(), word(), word()];
    return {
      address: address + (packed >>> 28) * BIT_32 + bits(packed, 2, 3) * BIT_36,
      size: size + bits(packed, 24, 4) * BIT_32,
      mode: bits(packed, 0, 2),
    };
  };

  const [counts, sizes] = [word(), word()];
  const special = sizes >>> 31 ? word() : 0;
  const message: WireMessage = {
    type: bits(counts, 0, 16),
    processId: special & 1 ? word() + word() * BIT_32 : undefined,
    copyHandles: repeat(bits(special, 1, 4), word),
    moveHandles: repeat(bits(special, 5, 4), word),
    pointers: repeat(bits(counts, 16, 4), pointer),
    sendBuffers: repeat(bits(counts, 20, 4), mapped),
    receiveBuffers: repeat(bits(counts, 24, 4), mapped),
    exchangeBuffers: repeat(bits(counts, 28, 4), mapped),
    rawData: bytes(4 * bits(sizes, 0, 10)),
    receiveListMode: bits(sizes, 10, 4),
    receiveList: [],
  };

  offset = 4 * bits(sizes, 20, 11) || offset;
  const mode = message.receiveListMode;
  message.receiveList = repeat(mode === ReceiveListMode.OneBuffer ? 1 : mode - ReceiveListMode.OneBuffer, () => {
    const [address, packed] = [word(), word()];
    return { address: address + bits(packed, 0, 7) * BIT_32, size: packed >>> 16 };
  });
  return message;
}

export function serializeMessage(message: WireMessage): Uint8Array {
  const { copyHandles, moveHandles, pointers, sendBuffers, receiveBuffers, exchangeBuffers, processId } = message;
  const rawWords = Math.ceil(message.rawData.length / 4);
  const rawStart = rawDataOffset(message);
  const buffer = allocate(rawStart + 4 * rawWords + message.receiveList.length * RECEIVE_ENTRY_SIZE);
  const view = viewOf(buffer);
  let offset = 0;
  const put = (...words: number[]): void => words.forEach((word) => view.setUint32((offset += 4) - 4, word, true));
  const high = (value: number, from: number, count: number): number => bits(Math.floor(value / from), 0, count);

  const bufferCounts = sendBuffers.length | (receiveBuffers.length << 4) | (exchangeBuffers.length << 8);
  put(message.type | (pointers.length << 16) | (bufferCounts << 20));
  put(rawWords | (message.receiveListMode << 10) | (Number(hasSpecialHeader(message)) << 31));
  if (hasSpecialHeader(message)) {
    put(Number(processId !== undefined) | (copyHandles.length << 1) | (moveHandles.length << 5));
    if (processId !== undefined) put(processId, Math.floor(processId / BIT_32));
    put(...copyHandles, ...moveHandles);
  }
  for (const { index, address, size } of pointers) {
    put(index | (high(address, BIT_36, 3) << 6) | (high(address, BIT_32, 4) << 12) | (size << 16), address);
  }
  for (const { address, size, mode } of [...sendBuffers, ...receiveBuffers, ...exchangeBuffers]) {
    const packed = (high(address, BIT_36, 3) << 2) | (high(size, BIT_32, 4) << 24) | (high(address, BIT_32, 4) << 28);
    put(size, address, packed | mode);
  }
  buffer.set(message.rawData, rawStart);
  offset = rawStart + 4 * rawWords;
  for (const { address, size } of message.receiveList) put(address, high(address, BIT_32, 7) | (size << 16));
  return buffer;
}
