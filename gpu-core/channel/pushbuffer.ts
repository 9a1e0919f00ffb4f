// A channel's GPFIFO: a queue of ranges of memory, which hold headers, each followed by the values of some methods.
// A header's values may lie in the next range; indirect draws work that way.
import { viewOf } from '#horizon/binary/codec';
import { GPFIFO_ENTRY_SIZE } from '#horizon/sysmodules/nvdrv/channel';
import { GpuFaultKind } from '#proto/gpu';
import { bits, METHOD_COUNT } from '../engines/registers';
import { GpuError, hex } from '../fault';
import type { AddressSpace } from '../memory/address-space';

const Header = { Legacy: 0, Increasing: 1, Repeating: 3, Immediate: 4, IncreasingOnce: 5, EndOfRange: 7 } as const;

export interface MethodSink {
  write(subchannel: number, method: number, value: number): void;
  /** False to have them one by one. */
  writeAll(subchannel: number, method: number, values: Uint32Array): boolean;
}

export class Pushbuffer {
  private ranges: { address: number; size: number }[] = [];
  private nextRange = 0;
  private words: Uint32Array = new Uint32Array();
  private position = 0;
  private subchannel = 0;
  private method = 0;
  private remaining = 0;
  /** How many more values move on to the next method. */
  private increments = 0;
  private isDeclined = false;

  constructor(
    private readonly space: AddressSpace,
    private readonly sink: MethodSink,
  ) {}

  /** Whether a header still waits for some of its values. */
  get isInCommand(): boolean {
    return this.remaining > 0;
  }

  append(entries: Uint8Array): void {
    const view = viewOf(entries);
    this.ranges = this.ranges.slice(this.nextRange);
    this.nextRange = 0;
    for (let at = 0; at + GPFIFO_ENTRY_SIZE <= entries.length; at += GPFIFO_ENTRY_SIZE) {
      const [low, high] = [view.getUint32(at, true), view.getUint32(at + 4, true)];
      const size = bits(high, 10, 21) * 4;
      if (size > 0) this.ranges.push({ address: bits(high, 0, 8) * 2 ** 32 + low - (low % 4), size });
    }
  }

  /** Takes a header, or some values. False if there is nothing left. */
  step(): boolean {
    if (this.position >= this.words.length) return this.openNextRange();
    const word = this.words[this.position] ?? 0;
    if (this.remaining === 0) {
      this.position++;
      this.decode(word);
    } else if (this.increments > 0 || this.isDeclined || !this.offerAll()) {
      const { method } = this;
      this.position++;
      this.remaining--;
      if (this.increments-- > 0) this.method = (method + 1) % METHOD_COUNT;
      this.sink.write(this.subchannel, method, word);
    }
    return true;
  }

  private offerAll(): boolean {
    const values = this.words.subarray(this.position, this.position + this.remaining);
    this.isDeclined = !this.sink.writeAll(this.subchannel, this.method, values);
    if (this.isDeclined) return false;
    this.position += values.length;
    this.remaining -= values.length;
    return true;
  }

  private openNextRange(): boolean {
    const range = this.ranges[this.nextRange];
    this.words = range ? this.space.exactly(range.address, range.size, 'a pushbuffer').readWords() : new Uint32Array();
    this.position = 0;
    if (range) this.nextRange++;
    return range !== undefined;
  }

  private decode(header: number): void {
    const type = header >>> 29;
    const count = bits(header, 16, 13);
    this.subchannel = bits(header, 13, 3);
    this.method = bits(header, 0, 12);
    this.isDeclined = false;
    if (type === Header.Immediate) {
      this.sink.write(this.subchannel, this.method, count);
    } else if (type === Header.Increasing || type === Header.Repeating || type === Header.IncreasingOnce) {
      this.remaining = count;
      this.increments = type === Header.Increasing ? count : Number(type === Header.IncreasingOnce);
    } else if (type === Header.EndOfRange) {
      this.position = this.words.length;
    } else if (type !== Header.Legacy || count > 3) {
      // What is left of the legacy type is zero, which does nothing, and masks that choose among several GPUs.
      throw new GpuError(GpuFaultKind.PUSHBUFFER, `the pushbuffer has the invalid header ${hex(header)}`);
    }
  }
}
