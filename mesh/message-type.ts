import type { BinaryWriter } from '@bufbuild/protobuf/wire';

/** What the generated code offers for each protobuf message. */
export interface MessageType<T> {
  encode(message: T, writer?: BinaryWriter): BinaryWriter;
  decode(data: Uint8Array): T;
}
