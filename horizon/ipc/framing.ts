// What the raw data of a message means, in the two protocols above HIPC: CMIF (with domains) and TIPC.
import { alignUp, decode, decodeList, encodeList, u16, u32, u8, viewOf } from '../binary/codec';
import { allocate } from '../binary/slab';
import { struct } from '../binary/struct';
import { HipcResult } from '../results/hipc';
import { SfResult } from '../results/sf';
import { rawDataOffset } from './hipc';
import { NO_BYTES, type HipcRequest, type HipcResponse } from './message';

export const MessageType = {
  Close: 2,
  Request: 4,
  Control: 5,
  RequestWithContext: 6,
  ControlWithContext: 7,
  TipcClose: 15,
  /** TIPC adds the command's id to this. */
  TipcFirstCommand: 16,
} as const;

const DomainMessageType = { Send: 1, Close: 2 } as const;
const MAX_DOMAIN_OBJECTS_PER_MESSAGE = 8;

const IN_MAGIC = 0x49434653; // SFCI
const OUT_MAGIC = 0x4f434653; // SFCO
const PAYLOAD_ALIGNMENT = 16;

/** `value` is the command's id in a request, and the result in a response. */
const CmifHeader = struct({ magic: u32, _version: u32, value: u32, _token: u32 });
const DomainInHeader = struct({ type: u8, objectCount: u8, dataSize: u16, objectId: u32 }, { size: 16 });
const DomainOutHeader = struct({ objectCount: u32 }, { size: 16 });

/** How traces name the two messages that are no command. */
export const CLOSE_SESSION = 'close-session';
export const CLOSE_OBJECT = 'close-object';

export type Framing = 'cmif' | 'domain' | 'tipc';

export interface Call {
  kind: 'command' | 'control';
  framing: Framing;
  commandId: number;
  /** The target within a domain, and otherwise 0. */
  objectId: number;
  /** The arguments, and whatever padding follows them. */
  data: Uint8Array;
  objectIds: number[];
}

export type Intent = Call | { kind: 'close-session' } | { kind: 'close-object'; objectId: number };

export interface Outcome {
  result: number;
  data: Uint8Array;
  objectIds: number[];
}

function payloadPadding(message: HipcRequest<unknown> | HipcResponse<unknown>): number {
  const offset = rawDataOffset(message);
  return alignUp(offset, PAYLOAD_ALIGNMENT) - offset;
}

/** The framing that an answer to this request has, even if the request is malformed. */
export function framingOf({ type }: HipcRequest<unknown>, isDomain: boolean): Framing {
  if (type >= MessageType.TipcClose) return 'tipc';
  return isDomain && (type === MessageType.Request || type === MessageType.RequestWithContext) ? 'domain' : 'cmif';
}

function parseCmifCall(kind: Call['kind'], payload: Uint8Array): Call {
  if (payload.length < CmifHeader.size) throw SfResult.InvalidHeaderSize;
  const { magic, value } = decode(CmifHeader, payload);
  if (magic !== IN_MAGIC) throw SfResult.InvalidInHeader;
  const data = payload.subarray(CmifHeader.size);
  return { kind, framing: 'cmif', commandId: value, objectId: 0, data, objectIds: [] };
}

function parseDomainMessage(payload: Uint8Array): Intent {
  if (payload.length < DomainInHeader.size) throw SfResult.InvalidHeaderSize;
  const { type, objectCount, dataSize, objectId } = decode(DomainInHeader, payload);
  if (type === DomainMessageType.Close) return { kind: 'close-object', objectId };
  if (type !== DomainMessageType.Send) throw SfResult.InvalidInHeader;

  const dataEnd = DomainInHeader.size + dataSize;
  const objectsEnd = dataEnd + objectCount * u32.size;
  if (objectsEnd > payload.length) throw SfResult.InvalidHeaderSize;
  if (objectCount > MAX_DOMAIN_OBJECTS_PER_MESSAGE) throw SfResult.InvalidNumInObjects;
  // A server does not hold a client to dataSize: some count only the arguments that they know.
  const call = parseCmifCall('command', payload.subarray(DomainInHeader.size));
  return { ...call, framing: 'domain', objectId, objectIds: decodeList(u32, payload.subarray(dataEnd, objectsEnd)) };
}

/** Tells what a request asks for, or throws the result that a server answers a malformed one with. */
export function parseIntent(request: HipcRequest<unknown>, isDomain: boolean): Intent {
  const { type, rawData } = request;
  if (type >= MessageType.TipcFirstCommand) {
    const commandId = type - MessageType.TipcFirstCommand;
    return { kind: 'command', framing: 'tipc', commandId, objectId: 0, data: rawData, objectIds: [] };
  }
  const payload = rawData.subarray(payloadPadding(request));
  switch (type) {
    case MessageType.Close:
    case MessageType.TipcClose:
      return { kind: 'close-session' };
    case MessageType.Request:
    case MessageType.RequestWithContext:
      return isDomain ? parseDomainMessage(payload) : parseCmifCall('command', payload);
    case MessageType.Control:
    case MessageType.ControlWithContext:
      return parseCmifCall('control', payload);
    default:
      throw HipcResult.UnknownCommandType;
  }
}

/** Sets the raw data of a CMIF request. Its handles and buffers must be in place, as they move the payload. */
export function frameRequest(
  request: HipcRequest<unknown>,
  commandId: number,
  data: Uint8Array,
  pointerSizes: number[],
): void {
  const sizeTable = alignUp(PAYLOAD_ALIGNMENT + CmifHeader.size + data.length, u16.size);
  const start = payloadPadding(request);
  request.rawData = allocate(alignUp(sizeTable + pointerSizes.length * u16.size, u32.size));
  CmifHeader.write(viewOf(request.rawData), start, { magic: IN_MAGIC, value: commandId });
  request.rawData.set(data, start + CmifHeader.size);
  request.rawData.set(encodeList(u16, pointerSizes), sizeTable);
}

/** Sets the raw data of a response. Its handles and pointers must be in place, as they move the payload. */
export function frameResponse<H>(response: HipcResponse<H>, framing: Framing, outcome: Outcome): HipcResponse<H> {
  const { result, data, objectIds } = outcome;
  const dataSize = alignUp(data.length, u32.size);
  if (framing === 'tipc') {
    response.rawData = allocate(u32.size + dataSize);
    u32.write(viewOf(response.rawData), 0, result);
    response.rawData.set(data, u32.size);
    return response;
  }
  const domainSize = framing === 'domain' ? DomainOutHeader.size : 0;
  const size = PAYLOAD_ALIGNMENT + domainSize + CmifHeader.size + dataSize + objectIds.length * u32.size;
  const raw = allocate(size);
  const view = viewOf(raw);
  const start = payloadPadding(response) + domainSize;
  if (domainSize) DomainOutHeader.write(view, start - domainSize, { objectCount: objectIds.length });
  CmifHeader.write(view, start, { magic: OUT_MAGIC, value: result });
  raw.set(data, start + CmifHeader.size);
  objectIds.forEach((id, index) => u32.write(view, start + CmifHeader.size + data.length + index * u32.size, id));
  response.rawData = raw;
  return response;
}

/** `dataSize` is the size of the command's output, which the ids of new domain objects follow. */
export function parseOutcome(response: HipcResponse<unknown>, framing: Framing, dataSize: number): Outcome {
  if (framing === 'tipc') {
    return { result: decode(u32, response.rawData), data: response.rawData.subarray(u32.size), objectIds: [] };
  }
  let payload = response.rawData.subarray(payloadPadding(response));
  let objectCount = 0;
  if (framing === 'domain') {
    objectCount = decode(DomainOutHeader, payload).objectCount;
    payload = payload.subarray(DomainOutHeader.size);
  }
  const { magic, value } = decode(CmifHeader, payload);
  if (magic !== OUT_MAGIC) return { result: SfResult.InvalidOutHeader.code, data: NO_BYTES, objectIds: [] };
  const data = payload.subarray(CmifHeader.size);
  const objectIds = objectCount ? decodeList(u32, data.subarray(dataSize, dataSize + objectCount * u32.size)) : [];
  return { result: value, data, objectIds };
}
