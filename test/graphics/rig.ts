// gpu-core without a console around it: a file stands for guest memory, and tests write the pushbuffers.
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { GpuClass } from '#horizon/sysmodules/nvdrv/gpu-control';
import type { GpuResponse } from '#proto/gpu';
import { Gpu } from '../../gpu-core/gpu';
import { GuestMemory } from '../../gpu-core/memory/guest-memory';

process.env.ATOLL_GPU_VALIDATE = '1';
process.env.ATOLL_SHADER_CACHE = 'off';

const MEMORY_SIZE = 16 << 20;
/** Lent to the GPU, but in no address space. */
const GUARD_SIZE = 1 << 20;
export const BASE = 0x5_0000_0000;
export const END = BASE + MEMORY_SIZE - GUARD_SIZE;

/** Words, nested as deeply as is handy. */
export type Commands = number | Commands[];

const header = (type: number, subchannel: number, method: number, count: number) =>
  type * 2 ** 29 + (count << 16) + (subchannel << 13) + method;

function engine(subchannel: number) {
  const command =
    (type: number) =>
    (method: number, ...values: Commands[]) => {
      const words = values.flat(Infinity as 1) as number[];
      return [header(type, subchannel, method, words.length), ...words];
    };
  return Object.assign(command(1), { repeating: command(3), once: command(5) });
}

/** `threeD(method, a, b)` gives a to the method, and b to the next. */
export const [threeD, compute, upload, twoD, copy] = [engine(0), engine(1), engine(2), engine(3), engine(4)];
export const channel = engine(6);

export const address = (at: number) => [Math.floor(at / 2 ** 32), at % 2 ** 32];
export const floats = (...values: number[]) => [...new Uint32Array(Float32Array.from(values).buffer)];

export class Rig {
  readonly gpu: Gpu;
  private readonly memory: Uint8Array<ArrayBuffer>;
  private used = 0;
  private isBound = false;

  constructor() {
    const folder = mkdtempSync(path.join(tmpdir(), 'atoll-gpu-'));
    const file = path.join(folder, 'memory');
    writeFileSync(file, '');
    truncateSync(file, MEMORY_SIZE);
    const guestMemory = new GuestMemory({ path: file, size: MEMORY_SIZE });
    rmSync(folder, { recursive: true });
    // The halves are swapped, as the pages of a guest may be.
    const half = MEMORY_SIZE / 2;
    guestMemory.add(
      1,
      [half, 0].map((offset) => ({ offset, size: half })),
    );
    this.memory = guestMemory.find(1)!.bytes;
    this.gpu = new Gpu(guestMemory);
    this.gpu.map({ space: 1, address: BASE, size: END - BASE, memory: 1, offset: 0 });
    onTestFinished(async () => {
      this.gpu.close();
      guestMemory.close();
      // Vitest gives up on a worker whose event loop stands still for a minute, as it may on a busy machine.
      await setImmediate();
    });
  }

  get isGuardUntouched(): boolean {
    return Buffer.compare(this.bytes(END), new Uint8Array(GUARD_SIZE)) === 0;
  }

  /** As nvdrv does after a fault. What follows goes to a new channel. */
  closeChannel(): void {
    this.gpu.closeChannel(1);
    this.isBound = false;
  }

  /** The GPU address of new memory of this size, or with this content. */
  allocate(content: number | ArrayBufferView): number {
    const at = BASE + this.used;
    this.used += Math.ceil((typeof content === 'number' ? content : content.byteLength) / 0x1000) * 0x1000;
    if (typeof content !== 'number')
      this.bytes(at).set(new Uint8Array(content.buffer, content.byteOffset, content.byteLength));
    return at;
  }

  bytes(at: number, size?: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, at - BASE, size);
  }

  words(at: number, count: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, at - BASE, count);
  }

  /** A GPFIFO entry. */
  entry(at: number, wordCount: number): number[] {
    return [at % 2 ** 32, Math.floor(at / 2 ** 32) + wordCount * 0x400];
  }

  entryOf(...commands: Commands[]): number[] {
    const classes = [GpuClass.ThreeD, GpuClass.Compute, GpuClass.InlineToMemory, GpuClass.TwoD, GpuClass.Copy];
    const binding = this.isBound ? [] : classes.map((id, subchannel) => engine(subchannel)(0, id));
    this.isBound = true;
    const words = Uint32Array.from([binding, commands].flat(Infinity as 1) as number[]);
    return this.entry(this.allocate(words), words.length);
  }

  submitEntries(...entries: number[][]): GpuResponse {
    const response: GpuResponse = { presented: false, increments: [], unimplemented: [], internalError: '' };
    const bytes = new Uint8Array(Uint32Array.from(entries.flat()).buffer);
    this.gpu.submit({ channel: 1, space: 1, entries: bytes }, 625_000, response);
    return response;
  }

  submit(...commands: Commands[]): GpuResponse {
    return this.submitEntries(this.entryOf(commands));
  }

  /** For work that must run to its end, with nothing left out. */
  run(...commands: Commands[]): void {
    const { stop, unimplemented } = this.submit(commands);
    expect({ stop, unimplemented }).toEqual({ stop: undefined, unimplemented: [] });
  }

  faultOf(...commands: Commands[]) {
    const { stop } = this.submit(commands);
    if (stop?.$case !== 'fault') throw new Error('the channel did not fault');
    return stop.value;
  }
}

/** Where a byte of a block-linear image with blocks of one GOB lies, by the Tegra X1's manual. */
export function tiledOffset(x: number, y: number, widthInBytes: number): number {
  const gob = (y >> 3) * Math.ceil(widthInBytes / 64) + (x >> 6);
  return gob * 512 + ((x % 64) >> 5) * 256 + ((y % 8) >> 1) * 64 + ((x % 32) >> 4) * 32 + (y % 2) * 16 + (x % 16);
}
