import { isDeepStrictEqual } from 'node:util';
import { NvError } from '#horizon/sysmodules/nvdrv/errors';
import { GM20B, gpuTicksFromNs, type GpuControl } from '#horizon/sysmodules/nvdrv/gpu-control';
import type { Arguments, Changes, IoctlHandler } from '#horizon/sysmodules/nvdrv/ioctl';
import { ticksFromNs } from '#horizon/time';
import type { Device } from './device';
import type { Driver } from './driver';
import { NumberedEvents } from './numbered-events';

type In = Arguments<typeof GpuControl>;
type Out = Changes<typeof GpuControl>;

const CHARACTERISTICS_SIZE = 0xa0;
const ZCULL_CONTEXT_SIZE = 0x10400;
const CLEAR_TABLE_SIZE = 15;
const ClearType = { TableSize: 0, Color: 1, Depth: 2 } as const;
const MAX_CORRELATION_SAMPLES = 16;
const CPU_COUNTER_SOURCE = 1;

export class GpuControlDevice extends NumberedEvents implements IoctlHandler<typeof GpuControl>, Device {
  constructor(private readonly driver: Driver) {
    super(driver.system, 2);
  }

  getCharacteristics(): Out['GetCharacteristics'] {
    return { size: CHARACTERISTICS_SIZE, characteristics: GM20B };
  }

  getTpcMasks(): Out['GetTpcMasks'] {
    return { masks: [2 ** GM20B.tpcsPerGpc - 1, 0] };
  }

  numVsms(): Out['NumVsms'] {
    return { count: GM20B.tpcsPerGpc };
  }

  vsmsMapping(): Out['VsmsMapping'] {
    return { units: [0, 1].map((tpc) => ({ gpc: 0, tpc })) };
  }

  zcullGetCtxSize(): Out['ZcullGetCtxSize'] {
    return { size: ZCULL_CONTEXT_SIZE };
  }

  zcullGetInfo(): Out['ZcullGetInfo'] {
    return {
      widthAlignment: 0x20,
      heightAlignment: 0x20,
      pixelSquaresByAliquots: 0x400,
      aliquotCount: 0x800,
      regionByteMultiplier: 0x20,
      regionHeaderSize: 0x20,
      subregionHeaderSize: 0xc0,
      subregionWidthAlignment: 0x20,
      subregionHeightAlignment: 0x40,
      subregionCount: 0x10,
    };
  }

  zbcSetTable(value: In['ZbcSetTable']): void {
    // libnx sends this ioctl in the wrong direction, so that it arrives as zeros, and the console accepts that.
    if (value.type === ClearType.TableSize) return;
    const table = this.clearTable(value.type);
    if (table.some((entry) => isDeepStrictEqual(entry, value))) return;
    if (table.length === CLEAR_TABLE_SIZE) throw NvError.InsufficientMemory;
    table.push(value);
  }

  zbcQueryTable({ type, index }: In['ZbcQueryTable']): Out['ZbcQueryTable'] {
    if (type === ClearType.TableSize) return { index: CLEAR_TABLE_SIZE };
    if (index >= CLEAR_TABLE_SIZE) throw NvError.BadParameter;
    const entry = this.clearTable(type)[index];
    return { ...entry, references: entry ? 1 : 0 };
  }

  zbcGetActiveSlotMask(): Out['ZbcGetActiveSlotMask'] {
    return { slot: 7, mask: 1 };
  }

  /** Memory is coherent whenever the guest runs, so there is nothing left to flush. */
  flushL2(): void {}

  /** gpu-core notices by itself when a shader is overwritten. */
  invalIcache(): void {}

  getErrorChannelUserData(): Out['GetErrorChannelUserData'] {
    return { data: this.driver.faultedUserData };
  }

  getGpuTime(): Out['GetGpuTime'] {
    return { ticks: gpuTicksFromNs(this.driver.system.now) };
  }

  getCpuTimeCorrelationInfo({ count, source }: In['GetCpuTimeCorrelationInfo']): Out['GetCpuTimeCorrelationInfo'] {
    if (count > MAX_CORRELATION_SAMPLES || source !== CPU_COUNTER_SOURCE) throw NvError.BadParameter;
    const { now } = this.driver.system;
    return { samples: Array.from({ length: count }, () => ({ cpu: ticksFromNs(now), gpu: gpuTicksFromNs(now) })) };
  }

  private clearTable(type: number): object[] {
    if (type !== ClearType.Color && type !== ClearType.Depth) throw NvError.BadParameter;
    const table = this.driver.clearValues.get(type) ?? [];
    this.driver.clearValues.set(type, table);
    return table;
  }
}
