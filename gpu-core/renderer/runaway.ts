// A recompiled shader gives up on a loop that does not end, and says so in a word that all shaders share.
import { GpuFaultKind } from '#proto/gpu';
import { GpuError } from '../fault';
import type { Device } from '../vulkan/addon';
import type { BufferRange } from '../vulkan/stream';
import type { BoundProgram } from './programs';

const MAX_LISTED = 4;

export class Runaway {
  private readonly range: BufferRange;
  private readonly flag: Uint32Array;
  private readonly suspects = new Set<BoundProgram>();

  constructor(device: Device) {
    const { id, memory } = device.createBuffer(4);
    this.range = { buffer: id, offset: 0, size: 4 };
    this.flag = new Uint32Array(memory).fill(0);
  }

  bufferFor(program: BoundProgram): BufferRange {
    this.suspects.add(program);
    return this.range;
  }

  /** When the device is idle. */
  check(): void {
    const suspects = [...this.suspects].slice(-MAX_LISTED);
    this.suspects.clear();
    if (this.flag[0] === 0) return;
    this.flag[0] = 0;
    const listings = suspects.map((program) => program.listing()).join('\n');
    throw new GpuError(GpuFaultKind.TIMEOUT, 'a shader does not end', listings);
  }
}
