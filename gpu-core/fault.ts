import { GpuFaultKind } from '#proto/gpu';

/** Something that the guest did, which faults its channel. */
export class GpuError extends Error {
  /** @param detail goes into the crash dump */
  constructor(
    readonly kind: GpuFaultKind,
    message: string,
    readonly detail = '',
  ) {
    super(message);
  }
}

export function engineError(message: string, detail?: string): GpuError {
  return new GpuError(GpuFaultKind.ENGINE, message, detail);
}

/** Lists something that Atoll cannot do in the run's result. The work goes on without it. */
export type Report = (what: string) => void;

export function hex(value: number): string {
  return `0x${value.toString(16)}`;
}
