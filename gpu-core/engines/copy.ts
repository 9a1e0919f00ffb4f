// The DMA engine: copies rectangles between pitch and block-linear memory, and can rearrange their components.
import { allocateRows, readRegion, tilingOf, writeRegion, type Region } from '../memory/transfer';
import type { Context, Engine } from './engine';
import { bits, Registers } from './registers';
import { CHANNEL_REDUCTIONS, release } from './semaphores';

const Method = {
  SemaphoreAddress: 0x90,
  SemaphorePayload: 0x92,
  Launch: 0xc0,
  LineLength: 0x106,
  LineCount: 0x107,
  RemapConstants: 0x1c0,
  Remap: 0x1c2,
} as const;

/** `shape` is six methods: block size, width, height, depth, layer and origin. */
const SOURCE = { address: 0x100, pitch: 0x104, shape: 0x1ca, pitchFlag: 7 };
const DESTINATION = { address: 0x102, pitch: 0x105, shape: 0x1c3, pitchFlag: 8 };

const Flag = { MultiLine: 9, Remap: 10, UnsignedReduction: 18, Reduction: 19 } as const;
const Semaphore = { None: 0, Long: 2 } as const;
const Component = { FirstConstant: 4, Unwritten: 6 } as const;

export class CopyEngine implements Engine {
  private readonly registers = new Registers();

  constructor(private readonly context: Context) {}

  write(method: number, value: number): void {
    this.registers.words[method] = value;
    if (method !== Method.Launch) return;
    if (bits(value, 0, 2) !== 0) this.transfer();
    const semaphore = bits(value, 3, 2);
    if (semaphore === Semaphore.None) return;
    const reduction = { name: CHANNEL_REDUCTIONS[bits(value, 14, 4)], isSigned: !this.has(Flag.UnsignedReduction) };
    release(this.context, {
      address: this.registers.address(Method.SemaphoreAddress),
      value: this.registers.get(Method.SemaphorePayload),
      isLong: semaphore === Semaphore.Long,
      reduction: this.has(Flag.Reduction) ? reduction : undefined,
    });
  }

  private has(flag: number): boolean {
    return this.registers.isOn(Method.Launch, flag);
  }

  private transfer(): void {
    const { registers } = this;
    const { space } = this.context;
    const count = registers.get(Method.LineLength);
    const height = this.has(Flag.MultiLine) ? registers.get(Method.LineCount) : 1;
    if (this.has(Flag.Remap)) return this.remap(count, height);
    const extent = { width: count, height };
    writeRegion(space, this.regionOf(DESTINATION, 1), extent, readRegion(space, this.regionOf(SOURCE, 1), extent));
  }

  private remap(count: number, height: number): void {
    const { space } = this.context;
    const remap = this.registers.get(Method.Remap);
    const size = bits(remap, 16, 2) + 1;
    const picks = Array.from({ length: bits(remap, 24, 2) + 1 }, (_, index) => bits(remap, index * 4, 3));
    const [sourceSize, destinationSize] = [(bits(remap, 20, 2) + 1) * size, picks.length * size];
    const destination = this.regionOf(DESTINATION, destinationSize);
    const extent = { width: count * destinationSize, height };
    const source = picks.some((pick) => pick < Component.FirstConstant)
      ? readRegion(space, this.regionOf(SOURCE, sourceSize), { width: count * sourceSize, height })
      : undefined;
    if (source && sourceSize === destinationSize && picks.every((pick, index) => pick === index)) {
      return writeRegion(space, destination, extent, source);
    }

    const keepsSome = picks.some((pick) => pick >= Component.Unwritten);
    const rows = keepsSome ? readRegion(space, destination, extent) : allocateRows(extent);
    const constants = new Uint8Array(this.registers.words.buffer, Method.RemapConstants * 4, 8);
    picks.forEach((pick, index) => {
      if (pick >= Component.Unwritten) return;
      const [from = constants, start, step] =
        pick < Component.FirstConstant
          ? [source, pick * size, sourceSize]
          : [constants, (pick - Component.FirstConstant) * 4, 0];
      for (let to = index * size, at = start; to < rows.length; to += destinationSize, at += step) {
        for (let byte = 0; byte < size; byte++) rows[to + byte] = from[at + byte] ?? 0;
      }
    });
    writeRegion(space, destination, extent, rows);
  }

  /** @param unit the bytes that one step of x stands for */
  private regionOf(side: typeof SOURCE, unit: number): Region {
    const address = this.registers.address(side.address);
    if (this.has(side.pitchFlag)) return { address, pitch: this.registers.signed(side.pitch) };
    const [blockSize = 0, width = 0, height = 0, depth = 0, z = 0, origin = 0] = this.registers.list(side.shape, 6);
    const tiling = tilingOf(blockSize, width * unit, height, depth);
    return { address, tiling, x: bits(origin, 0, 16) * unit, y: bits(origin, 16, 16), z };
  }
}
