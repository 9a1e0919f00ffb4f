// HIPC messages as a server sees them: buffers copied, and handles resolved to some type H. The shapes are those of
// proto/atoll/v1/hipc.proto, where the fields are described.

export interface Pointer {
  index: number;
  data: Uint8Array;
}

export interface HipcRequest<H> {
  type: number;
  processId?: number | undefined;
  copyHandles: H[];
  moveHandles: H[];
  pointers: Pointer[];
  sendBuffers: Uint8Array[];
  receiveBuffers: number[];
  receiveContents: Uint8Array[];
  exchangeBuffers: Uint8Array[];
  receiveList: number[];
  rawData: Uint8Array;
}

export interface HipcResponse<H> {
  copyHandles: H[];
  moveHandles: H[];
  pointers: Pointer[];
  receiveBuffers: Uint8Array[];
  exchangeBuffers: Uint8Array[];
  rawData: Uint8Array;
}

export const NO_BYTES: Uint8Array = new Uint8Array();

export function emptyResponse<H>(): HipcResponse<H> {
  return { copyHandles: [], moveHandles: [], pointers: [], receiveBuffers: [], exchangeBuffers: [], rawData: NO_BYTES };
}

export function emptyRequest<H>(type: number): HipcRequest<H> {
  return { ...emptyResponse<H>(), type, sendBuffers: [], receiveBuffers: [], receiveContents: [], receiveList: [] };
}

/** The same message with its handles in another form. */
export function mapHandles<A, B, M extends { copyHandles: A[]; moveHandles: A[] }>(
  message: M & { copyHandles: A[] },
  convert: (handle: A, isMoved: boolean) => B,
): Omit<M, 'copyHandles' | 'moveHandles'> & { copyHandles: B[]; moveHandles: B[] } {
  // Most messages have none, and then it fits either type.
  if (message.copyHandles.length + message.moveHandles.length === 0) return message as never;
  return {
    ...message,
    copyHandles: message.copyHandles.map((handle) => convert(handle, false)),
    moveHandles: message.moveHandles.map((handle) => convert(handle, true)),
  };
}
