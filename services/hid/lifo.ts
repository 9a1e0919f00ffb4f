import { encode, u64Number, type Codec } from '#horizon/binary/codec';
import type { MemoryHandle } from '#horizon/ipc/handles';
import { LIFO_CAPACITY, LifoHeader } from '#horizon/sysmodules/hid/shared-memory';

export type Memory = Pick<MemoryHandle, 'write'>;

/** One device's ring of samples. A reader retries until neighbours have consecutive numbers, so none is ever skipped. */
export class Lifo<State extends { samplingNumber: number }> {
  private samplingNumber = 0;

  constructor(
    private readonly memory: Memory,
    private readonly offset: number,
    private readonly codec: Codec<State>,
  ) {}

  push(state: Omit<State, 'samplingNumber'>): void {
    const samplingNumber = ++this.samplingNumber;
    const tail = samplingNumber % LIFO_CAPACITY;
    const entry = Buffer.concat([
      encode(u64Number, samplingNumber),
      encode(this.codec, { ...state, samplingNumber } as State),
    ]);
    this.memory.write(this.offset + LifoHeader.size + tail * entry.length, entry);
    // The console keeps one entry back, as the one that it may be writing.
    const count = Math.min(samplingNumber, LIFO_CAPACITY - 1);
    this.memory.write(this.offset, encode(LifoHeader, { capacity: LIFO_CAPACITY, tail, count }));
  }
}
