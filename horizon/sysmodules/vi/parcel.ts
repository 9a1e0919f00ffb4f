// Android's parcels: a header, a payload of 4-byte words, and the offsets of the binder objects in it.
import { alignUp, decode, encode, s32, string, u32 } from '../../binary/codec';
import { struct } from '../../binary/struct';

const ParcelHeader = struct({ payloadSize: u32, payloadOffset: u32, objectsSize: u32, objectsOffset: u32 });
const InterfaceToken = struct({ policy: u32, length: u32 });
const BinderObject = struct({ type: u32, processId: u32, binderId: s32, _cookie: string(12), service: string(16) });
const BINDER_TYPE_HANDLE = 2;

export function writeParcel(payload: Uint8Array, objects: Uint8Array = new Uint8Array()): Uint8Array {
  const header = encode(ParcelHeader, {
    payloadSize: payload.length,
    payloadOffset: ParcelHeader.size,
    objectsSize: objects.length,
    objectsOffset: ParcelHeader.size + payload.length,
  });
  return Buffer.concat([header, payload, objects]);
}

/** The interface that a request is meant for, and its arguments. Undefined if the parcel is cut short. */
export function readRequest(parcel: Uint8Array): { descriptor: string; data: Uint8Array } | undefined {
  const { payloadOffset, payloadSize } = decode(ParcelHeader, parcel);
  if (payloadOffset + payloadSize > parcel.length) return undefined;
  const payload = parcel.subarray(payloadOffset, payloadOffset + payloadSize);
  const textEnd = InterfaceToken.size + decode(InterfaceToken, payload).length * 2;
  const dataStart = alignUp(textEnd + 2, 4);
  if (dataStart > payload.length) return undefined;
  const descriptor = Buffer.from(payload.subarray(InterfaceToken.size, textEnd)).toString('utf16le');
  return { descriptor, data: payload.subarray(dataStart) };
}

/** What a client gets for a layer: a parcel that holds the binder of its buffer queue. */
export function nativeWindowParcel(binderId: number): Uint8Array {
  const object = encode(BinderObject, { type: BINDER_TYPE_HANDLE, processId: 0, binderId, service: 'dispdrv' });
  return writeParcel(object, encode(u32, 0));
}
