/** What the generated code offers for each protobuf message. */
export interface MessageType<T> {
  encode(message: T): { finish(): Uint8Array };
  decode(data: Uint8Array): T;
}
