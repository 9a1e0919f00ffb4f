import { array, padding, string, u32, u64, u64Number, u8, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { missing } from '../../ipc/interface';
import { defineDevice } from './ioctl';

/** The classes of object that a channel can bind. */
export enum GpuClass {
  TwoD = 0x902d,
  ThreeD = 0xb197,
  Compute = 0xb1c0,
  Gpfifo = 0xb06f,
  InlineToMemory = 0xa140,
  Copy = 0xb0b5,
}

/** The GPU's timer counts at 614.4 MHz. */
export function gpuTicksFromNs(ns: number): number {
  return Math.floor(ns / 625) * 384 + Math.floor(((ns % 625) * 384) / 625);
}

const Characteristics = struct({
  architecture: u32,
  implementation: u32,
  revision: u32,
  gpcCount: u32,
  l2CacheSize: u64Number,
  videoMemorySize: u64Number,
  tpcsPerGpc: u32,
  busType: u32,
  bigPageSize: u32,
  compressionPageSize: u32,
  pdeCoverageBits: u32,
  availableBigPageSizes: u32,
  gpcMask: u32,
  smVersion: u32,
  spaVersion: u32,
  warpCount: u32,
  addressBits: u32,
  flags: u64Number,
  classes: array(u32, 6),
  maxFbpCount: u32,
  fbpEnableMask: u32,
  maxLtcsPerFbp: u32,
  maxSlicesPerLtc: u32,
  maxTexturesPerTpc: u32,
  maxGpcCount: u32,
  ropL2EnableMasks: array(u32, 2),
  chipName: string(8),
  compressionBitStoreBase: u64Number,
});

export const GM20B: Value<typeof Characteristics> = {
  architecture: 0x120,
  implementation: 0xb,
  revision: 0xa1,
  gpcCount: 1,
  l2CacheSize: 0x40000,
  videoMemorySize: 0,
  tpcsPerGpc: 2,
  busType: 0x20,
  bigPageSize: 0x20000,
  compressionPageSize: 0x20000,
  pdeCoverageBits: 0x1b,
  availableBigPageSizes: 0x30000,
  gpcMask: 1,
  smVersion: 0x503,
  spaVersion: 0x503,
  warpCount: 0x80,
  addressBits: 0x28,
  flags: 0x55,
  classes: [GpuClass.TwoD, GpuClass.ThreeD, GpuClass.Compute, GpuClass.Gpfifo, GpuClass.InlineToMemory, GpuClass.Copy],
  maxFbpCount: 1,
  fbpEnableMask: 0,
  maxLtcsPerFbp: 2,
  maxSlicesPerLtc: 1,
  maxTexturesPerTpc: 0,
  maxGpcCount: 1,
  ropL2EnableMasks: [0x21d70, 0],
  chipName: 'gm20b',
  compressionBitStoreBase: 0,
};

const clearValue = { color: array(u32, 4), colorInL2: array(u32, 4), depth: u32 };

export const GpuControl = defineDevice('/dev/nvhost-ctrl-gpu', {
  ZcullGetCtxSize: { id: 0x80044701, fields: { size: u32 } },
  ZcullGetInfo: {
    id: 0x80284702,
    fields: {
      widthAlignment: u32,
      heightAlignment: u32,
      pixelSquaresByAliquots: u32,
      aliquotCount: u32,
      regionByteMultiplier: u32,
      regionHeaderSize: u32,
      subregionHeaderSize: u32,
      subregionWidthAlignment: u32,
      subregionHeightAlignment: u32,
      subregionCount: u32,
    },
  },
  ZbcSetTable: { id: 0x402c4703, fields: { ...clearValue, format: u32, type: u32 } },
  ZbcQueryTable: { id: 0xc0344704, fields: { ...clearValue, references: u32, format: u32, type: u32, index: u32 } },
  GetCharacteristics: {
    id: 0xc0b04705,
    fields: { size: u64Number, _pointer: padding(8), characteristics: Characteristics },
    inlineOutput: 'characteristics',
  },
  GetTpcMasks: {
    id: 0xc0184706,
    fields: { size: u32, _pointer: padding(12), masks: array(u32, 2) },
    inlineOutput: 'masks',
  },
  FlushL2: { id: 0x40084707 },
  InvalIcache: { id: 0x4008470d },
  SetMmuDebugMode: missing(0x4008470e),
  SetSmDebugMode: missing(0x4010470f),
  WaitForPause: missing(0xc0304710),
  GetTpcExceptionEnStatus: missing(0x80084711),
  NumVsms: { id: 0x80084712, fields: { count: u32 } },
  VsmsMapping: { id: 0xc0044713, fields: { units: array(struct({ gpc: u8, tpc: u8 }), 2) } },
  ZbcGetActiveSlotMask: { id: 0x80084714, fields: { slot: u32, mask: u32 } },
  PmuGetGpuLoad: missing(0x80044715),
  SetCgControls: missing(0x40084716),
  GetCgControls: missing(0xc0084717),
  SetPgControls: missing(0x40084718),
  GetPgControls: missing(0xc0084719),
  PmuGetElpgResidencyGating: missing(0x8018471a),
  GetErrorChannelUserData: { id: 0x8008471b, fields: { data: u64 } },
  GetGpuTime: { id: 0xc010471c, fields: { ticks: u64Number } },
  GetCpuTimeCorrelationInfo: {
    id: 0xc108471d,
    fields: { samples: array(struct({ cpu: u64Number, gpu: u64Number }), 16), count: u32, source: u32 },
  },
});
