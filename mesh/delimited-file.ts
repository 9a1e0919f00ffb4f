// Files of protobuf messages, each after its length as a varint. One that is cut short reads up to the cut.
import { closeSync, fstatSync, openSync, readSync, writevSync } from 'node:fs';

const BATCH_SIZE = 256 << 10;
/** The most that one writev takes, in pairs of a length and a message. */
const BATCH_MESSAGES = 512;
const MAX_VARINT_SIZE = 5;

function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  for (; value > 0x7f; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  return Uint8Array.of(...bytes, value);
}

export class DelimitedWriter {
  size = 0;
  private readonly file: number;
  private batch: Uint8Array[] = [];
  private written = 0;

  constructor(private readonly path: string) {
    this.file = openSync(path, 'w');
  }

  append(message: Uint8Array): void {
    const length = varint(message.length);
    this.batch.push(length, message);
    this.size += length.length + message.length;
    if (this.size - this.written > BATCH_SIZE || this.batch.length >= 2 * BATCH_MESSAGES) this.flush();
  }

  flush(): void {
    const [batch, wanted] = [this.batch, this.size - this.written];
    this.batch = [];
    this.written = this.size;
    if (wanted > 0 && writevSync(this.file, batch) < wanted)
      throw new Error(`cannot write ${this.path}: the disk is full`);
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.file);
    }
  }
}

export interface Frame {
  /** Of the message in the file. */
  offset: number;
  data: Uint8Array;
}

export class DelimitedReader {
  /** Known once the end has been reached: whether the file stops in the middle of a message. */
  isTorn = false;
  private readonly file: number;

  constructor(path: string) {
    this.file = openSync(path, 'r');
  }

  readAt(offset: number, size: number): Uint8Array {
    const data = new Uint8Array(size);
    return data.subarray(0, readSync(this.file, data, 0, size, offset));
  }

  *frames(): Generator<Frame> {
    const { size } = fstatSync(this.file);
    let [chunk, chunkOffset] = [this.readAt(0, 0), 0];
    const view = (offset: number, length: number): Uint8Array => {
      if (Math.min(offset + length, size) > chunkOffset + chunk.length) {
        [chunk, chunkOffset] = [this.readAt(offset, Math.max(length, BATCH_SIZE)), offset];
      }
      return chunk.subarray(offset - chunkOffset, offset - chunkOffset + length);
    };
    for (let position = 0; position < size;) {
      const prefix = view(position, MAX_VARINT_SIZE);
      const prefixSize = prefix.findIndex((byte) => byte < 0x80) + 1;
      const length = prefix.subarray(0, prefixSize).reduceRight((high, byte) => high * 0x80 + (byte & 0x7f), 0);
      const offset = position + prefixSize;
      this.isTorn = prefixSize === 0 || offset + length > size;
      if (this.isTorn) return;
      yield { offset, data: view(offset, length) };
      position = offset + length;
    }
  }

  close(): void {
    closeSync(this.file);
  }
}
