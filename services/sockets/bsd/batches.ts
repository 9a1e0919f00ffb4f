// sendmmsg and recvmmsg. A batch is one byte and then, unaligned, for each message: its address, its parts and its
// control data, each after its length, then its flags and how many bytes were moved.
import { decode, encode, u32, u64Number, type Codec } from '#horizon/binary/codec';
import { MessageFlag, PollEvent } from '#horizon/sysmodules/sockets/constants';
import { Errno, SocketError } from '#horizon/sysmodules/sockets/errno';
import type { Socket } from '../stack/socket';
import { readEndpoint, writeEndpoint } from './addresses';
import type { Blocking } from './blocking';

const BATCH_MARK = 8;
const MAX_MESSAGES = 32;
const MAX_PARTS = 1024;

export interface Message {
  address: Uint8Array;
  parts: Uint8Array[];
  flags: number;
  movedSize: number;
}

export interface BatchOutcome {
  ret: number;
  batch: Uint8Array;
}

export function readBatch(batch: Uint8Array, count: number): Message[] {
  if (count < 1 || count > MAX_MESSAGES) throw Errno.EINVAL;
  let offset = 1;
  const take = (size: number): Uint8Array => {
    if (offset + size > batch.length) throw Errno.EINVAL;
    return batch.subarray(offset, (offset += size));
  };
  const number = (codec: Codec<number>): number => decode(codec, take(codec.size));
  return Array.from({ length: count }, () => {
    const address = take(number(u32));
    const partCount = number(u32);
    if (partCount > MAX_PARTS) throw Errno.EMSGSIZE;
    const parts = Array.from({ length: partCount }, () => take(number(u64Number)));
    take(number(u32));
    return { address, parts, flags: number(u32), movedSize: number(u32) };
  });
}

function writeBatch(messages: Message[]): Uint8Array {
  const fields = messages.flatMap(({ address, parts, flags, movedSize }) => [
    encode(u32, address.length),
    address,
    encode(u32, parts.length),
    ...parts.flatMap((part) => [encode(u64Number, part.length), part]),
    ...[0, flags, movedSize].map((value) => encode(u32, value)),
  ]);
  return Buffer.concat([Uint8Array.of(BATCH_MARK), ...fields]);
}

/** Stops at the first failure, which is reported only if no message came before it. */
async function eachOf(
  messages: Message[],
  move: (message: Message, index: number) => Promise<Message>,
): Promise<BatchOutcome> {
  const moved: Message[] = [];
  try {
    for (const message of messages) moved.push(await move(message, moved.length));
  } catch (thrown) {
    if (moved.length === 0 || !(thrown instanceof SocketError)) throw thrown;
  }
  return { ret: moved.length, batch: writeBatch(moved) };
}

export function sendBatch(
  blocking: Blocking,
  socket: Socket,
  messages: Message[],
  flags: number,
): Promise<BatchOutcome> {
  return eachOf(messages, async (message) => {
    const destination = message.address.length > 0 ? readEndpoint(message.address) : undefined;
    return { ...message, movedSize: await blocking.send(socket, Buffer.concat(message.parts), flags, destination) };
  });
}

/** The time-out is for the first message, and 0 is none. */
export async function receiveBatch(
  blocking: Blocking,
  socket: Socket,
  messages: Message[],
  { flags, timeoutNs }: { flags: number; timeoutNs: number },
): Promise<BatchOutcome> {
  if (timeoutNs < 0) throw Errno.EINVAL;
  const isReady = (): true | undefined => socket.isClosed || Boolean(socket.readiness & PollEvent.In) || undefined;
  if (timeoutNs > 0 && !(await blocking.until([socket], timeoutNs, isReady))) return { ret: 0, batch: writeBatch([]) };
  return eachOf(messages, async ({ address, parts }, index) => {
    const capacity = parts.reduce((total, { length }) => total + length, 0);
    const hurry = index > 0 && flags & MessageFlag.WaitForOne ? MessageFlag.DontWait : 0;
    const { data, source, isTruncated } = await blocking.receive(socket, capacity, flags | hurry);
    const padded = Buffer.concat([data], capacity);
    let offset = 0;
    return {
      address: writeEndpoint(source, address.length),
      parts: parts.map(({ length }) => padded.subarray(offset, (offset += length))),
      flags: isTruncated ? MessageFlag.Truncated : 0,
      movedSize: data.length,
    };
  });
}
