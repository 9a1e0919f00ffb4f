// A log message is one or more packets, each a header and then chunks of a key, a size and a value.
import { decode, u32, u64, u8 } from '../../binary/codec';
import { struct } from '../../binary/struct';

export const PacketHeader = struct({
  processId: u64,
  threadId: u64,
  flags: u8,
  _padding: u8,
  severity: u8,
  verbosity: u8,
  payloadSize: u32,
});

export const PacketFlag = { Head: 1, Tail: 2 } as const;

export const ChunkKey = { Text: 2, ModuleName: 6 } as const;

export const Severity = { Trace: 0, Info: 1, Warn: 2, Error: 3, Fatal: 4 } as const;

export interface Chunk {
  key: number;
  value: Uint8Array;
}

const LEB128_MORE = 0x80;
const LEB128_MAX_BYTES = 5;

/** As many chunks as the payload holds; one that is cut short keeps what is there. */
export function* chunksOf(packet: Uint8Array): Generator<Chunk> {
  const payload = packet.subarray(PacketHeader.size, PacketHeader.size + decode(PacketHeader, packet).payloadSize);
  let offset = 0;
  const readLeb128 = (): number => {
    let value = 0;
    for (let index = 0; index < LEB128_MAX_BYTES; index++) {
      const byte = payload[offset++] ?? 0;
      value += (byte % LEB128_MORE) * LEB128_MORE ** index;
      if (byte < LEB128_MORE) break;
    }
    return value;
  };
  while (offset < payload.length) {
    const key = readLeb128();
    const size = readLeb128();
    yield { key, value: payload.subarray(offset, (offset += size)) };
  }
}
