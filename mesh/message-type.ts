import { BinaryWriter } from '@bufbuild/protobuf/wire';

/** What the generated code offers for each protobuf message. */
export interface MessageType<T> {
  encode(message: T, writer?: BinaryWriter): BinaryWriter;
  decode(data: Uint8Array): T;
}

const MAX_KEPT_BUFFER = 2 << 20;

/** Keeps its writer: a new one would grow its buffer afresh for each message, in steps that are all garbage. */
export function encoderOf<T>(type: MessageType<T>): (message: T) => Uint8Array {
  let idleWriter: BinaryWriter | undefined;
  return (message) => {
    const writer = idleWriter ?? new BinaryWriter();
    idleWriter = undefined;
    const data = type.encode(message, writer).finish();
    if (data.length <= MAX_KEPT_BUFFER) idleWriter = writer;
    return data;
  };
}
