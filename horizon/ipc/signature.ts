// Moves a command's parameters between named values and the places that they have in a message.
import { decode, encode, type Codec } from '../binary/codec';
import { struct, type Fields } from '../binary/struct';
import { HipcResult } from '../results/hipc';
import type { Interface, Parameters, Row } from './interface';
import { NO_BYTES, type HipcRequest, type HipcResponse } from './message';
import type { BufferParameter, HandleParameter } from './parameters';

export type Values = Record<string, unknown>;

interface BufferSlot extends BufferParameter<unknown> {
  name: string;
  /** The index among the message's mapped (A or B), pointer (X or C) and W descriptors; -1 where it has none. */
  mapped: number;
  pointer: number;
  exchange: number;
}

interface HandleSlot extends HandleParameter<unknown> {
  name: string;
}

export interface ObjectSlot {
  name: string;
  table: Interface;
}

/** The parameters of one direction, sorted by where they travel. */
export interface Side {
  raw: Codec<Values>;
  /** The size of the raw fields without the padding after the last. */
  usedSize: number;
  buffers: BufferSlot[];
  handles: HandleSlot[];
  objects: ObjectSlot[];
  processId?: string;
}

function sortParameters(parameters: Parameters = {}): Side {
  const fields: Fields = {};
  const side: Omit<Side, 'raw' | 'usedSize'> = { buffers: [], handles: [], objects: [] };
  const counts = { mapped: 0, pointer: 0, exchange: 0 };
  for (const [name, parameter] of Object.entries(parameters)) {
    if (parameter.kind === 'data') fields[name] = parameter;
    else if (parameter.kind === 'handle') side.handles.push({ ...parameter, name });
    else if (parameter.kind === 'object') side.objects.push({ name, table: parameter.table });
    else if (parameter.kind === 'processId') side.processId = name;
    else {
      const next = (kind: keyof typeof counts): number =>
        parameter.transfer === kind || (parameter.transfer === 'auto' && kind !== 'exchange') ? counts[kind]++ : -1;
      const places = { mapped: next('mapped'), pointer: next('pointer'), exchange: next('exchange') };
      side.buffers.push({ ...parameter, name, ...places });
    }
  }
  const raw = struct(fields);
  const ends = Object.entries(fields).map(([name, codec]) => (raw.offsets[name] ?? 0) + codec.size);
  return { ...side, raw, usedSize: ends.at(-1) ?? 0 };
}

function required<T>(part: T | undefined): T {
  if (part === undefined) throw HipcResult.InvalidCmifRequest;
  return part;
}

function readHandles<H>(slots: HandleSlot[], copied: H[], moved: H[], values: Values): void {
  let [copyIndex, moveIndex] = [0, 0];
  for (const { name, isMoved } of slots) values[name] = required(isMoved ? moved[moveIndex++] : copied[copyIndex++]);
}

function writeHandles<H>(slots: HandleSlot[], message: HipcRequest<H> | HipcResponse<H>, values: Values): void {
  for (const { name, isMoved } of slots) (isMoved ? message.moveHandles : message.copyHandles).push(values[name] as H);
}

/** Service objects are left to the caller, who knows the session that they belong to. */
export class Signature {
  readonly input: Side;
  readonly output: Side;
  private readonly readsOutputs: boolean;

  constructor(row: Row) {
    this.readsOutputs = row.readsOutputs ?? false;
    this.input = sortParameters(row.in);
    this.output = sortParameters(row.out);
  }

  /** Throws InvalidCmifRequest if the request lacks something that the row declares. */
  readInput<H>(request: HipcRequest<H>, data: Uint8Array): Values {
    const { raw, usedSize, buffers, handles, objects, processId } = this.input;
    if (data.length < usedSize) throw HipcResult.InvalidCmifRequest;
    const values = decode(raw, data);
    if (processId) values[processId] = required(request.processId);
    readHandles(handles, request.copyHandles, objects.length ? [] : request.moveHandles, values);
    const sent = this.readsOutputs ? request.receiveContents : request.sendBuffers;
    for (const slot of buffers) {
      const mapped = slot.exchange < 0 ? sent[slot.mapped] : request.exchangeBuffers[slot.exchange];
      const data = mapped?.length ? mapped : (request.pointers[slot.pointer]?.data ?? mapped);
      values[slot.name] = slot.content.decode(required(data));
    }
    for (const slot of this.output.buffers) {
      values[`${slot.name}Capacity`] = Math.floor(capacityOf(slot, request) / slot.content.unit);
    }
    return values;
  }

  /** Adds handles and buffers to the response, and returns the raw output. */
  writeOutput<H>(request: HipcRequest<H>, response: HipcResponse<H>, values: Values): Uint8Array {
    writeHandles(this.output.handles, response, values);
    for (const slot of this.output.buffers) {
      const capacity = capacityOf(slot, request);
      const whole = slot.isFixedSize ? capacity : capacity - (capacity % slot.content.unit);
      const data = slot.content.encode(values[slot.name]).subarray(0, whole);
      const isMapped = slot.pointer < 0 || Boolean(request.receiveBuffers[slot.mapped]);
      if (slot.exchange >= 0) response.exchangeBuffers.push(data);
      if (slot.mapped >= 0) response.receiveBuffers.push(isMapped ? data : NO_BYTES);
      if (slot.pointer >= 0) response.pointers.push({ index: slot.pointer, data: isMapped ? NO_BYTES : data });
    }
    return encode(this.output.raw, values);
  }

  /** Adds handles and buffers to a request. Returns the raw input, and the sizes of C buffers that it must state. */
  writeInput<H>(request: HipcRequest<H>, values: Values): { data: Uint8Array; pointerSizes: number[] } {
    if (this.input.processId) request.processId = 0;
    writeHandles(this.input.handles, request, values);
    for (const slot of this.input.buffers) {
      const data = slot.content.encode(values[slot.name]);
      if (slot.exchange >= 0) request.exchangeBuffers.push(data);
      if (slot.mapped >= 0) request.sendBuffers.push(data);
      if (slot.pointer >= 0) request.pointers.push({ index: slot.pointer, data: slot.mapped < 0 ? data : NO_BYTES });
    }
    const pointerSizes: number[] = [];
    for (const slot of this.output.buffers) {
      const size = Number(values[`${slot.name}Capacity`]) * slot.content.unit;
      const pointerSize = slot.mapped < 0 ? size : 0;
      if (slot.mapped >= 0) request.receiveBuffers.push(size);
      if (slot.pointer >= 0) request.receiveList.push(pointerSize);
      if (slot.pointer >= 0 && !slot.isFixedSize) pointerSizes.push(pointerSize);
    }
    return { data: encode(this.input.raw, values), pointerSizes };
  }

  /** `objectHandles` is how many of the moved handles are sessions of new objects, which come first. */
  readOutput<H>(response: HipcResponse<H>, data: Uint8Array, objectHandles: number): Values {
    const values = decode(this.output.raw, data);
    readHandles(this.output.handles, response.copyHandles, response.moveHandles.slice(objectHandles), values);
    for (const slot of this.output.buffers) {
      const mapped = slot.exchange < 0 ? response.receiveBuffers[slot.mapped] : response.exchangeBuffers[slot.exchange];
      const pointed = response.pointers.find(({ index }) => index === slot.pointer)?.data;
      values[slot.name] = slot.content.decode(mapped?.length ? mapped : (pointed ?? NO_BYTES));
    }
    return values;
  }
}

function capacityOf(slot: BufferSlot, request: HipcRequest<unknown>): number {
  if (slot.exchange >= 0) return required(request.exchangeBuffers[slot.exchange]).length;
  const mapped = request.receiveBuffers[slot.mapped];
  return mapped || required(request.receiveList[slot.pointer] ?? mapped);
}
