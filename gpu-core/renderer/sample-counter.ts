// Counts the samples that pass the depth and stencil tests, with one occlusion query for each render pass.
import { viewOf } from '#horizon/binary/codec';
import type { Query } from '../vulkan/recorder';
import type { Host } from './host';

export interface SampleCount {
  value: number;
}

export class SampleCounter {
  private readonly pending: { result: Uint8Array; count: SampleCount }[] = [];

  constructor(private readonly host: Host) {}

  queryFor(count: SampleCount): Query {
    const { stream, device } = this.host;
    const result = stream.allocate(4);
    this.pending.push({ result: result.bytes, count });
    return { pool: stream.transient(device.createQueryPool({ count: 1 })), result };
  }

  /** Brings every count up to date. */
  collect(): void {
    if (this.pending.length > 0) this.host.recorder.finish();
    for (const { result, count } of this.pending.splice(0)) count.value += viewOf(result).getUint32(0, true);
  }
}
