// The devices of the system's scheduler, error reports and debugger.
import { missing } from '../../ipc/interface';
import { defineDevice } from './ioctl';

export const Scheduler = defineDevice('/dev/nvsched-ctrl', {
  Enable: missing(0x00000601),
  Disable: missing(0x00000602),
  AddApplication: missing(0x40180603),
  UpdateApplication: missing(0x40180604),
  RemoveApplication: missing(0x40080605),
  GetId: missing(0x80080606),
  AddRunlist: missing(0x80080607),
  UpdateRunlist: missing(0x40180608),
  LinkRunlist: missing(0x40100609),
  UnlinkRunlist: missing(0x4010060a),
  RemoveRunlist: missing(0x4008060b),
  HasOverrunEvent: missing(0x8001060c),
  GetNextOverrunEvent: missing(0x8020060d),
  PutConductorFlipFence: missing(0x400c060e),
  DetachApplication: missing(0x4008060f),
  SetApplicationMaxDebt: missing(0x40100610),
  SetRunlistMaxDebt: missing(0x40100611),
  OverrunEventsEnable: missing(0x40010612),
});

export const ErrorReport = defineDevice('/dev/nverpt-ctrl', {
  TelemetrySubmitData: missing(0xc1280701),
  TelemetrySubmitDisplayData: missing(0xcf580702),
});

export const GpuDebugger = defineDevice('/dev/nvhost-{dbg,prof}-gpu', {
  BindChannel: missing(0x40084401),
  RegOps: missing(0xc0004402),
  EventsCtrl: missing(0x40084403),
  Powergate: missing(0x40044404),
  SmpcCtxswMode: missing(0x40044405),
  SuspendResumeAllSms: missing(0x40044406),
  PerfbufMap: missing(0xc0184407),
  PerfbufUnmap: missing(0x40084408),
  PcSampling: missing(0x40084409),
  Timeout: missing(0x4008440a),
  GetTimeout: missing(0x8008440b),
  GetGrContextSize: missing(0x8004440c),
  GetGrContext: missing(0x0000440d),
  AccessFbMemory: missing(0xc018440e),
  GetGpuVaRangeNumPdes: missing(0xc018440f),
  GetGpuVaRangePdes: missing(0xc0104410),
  GetGpuVaRangeNumPtes: missing(0xc0184411),
  GetGpuVaRangePtes: missing(0xc0104412),
  GetComptagInfo: missing(0xc0684413),
  ReadComptags: missing(0xc0184414),
  WriteComptags: missing(0xc0184415),
  ReserveComptags: missing(0xc0104416),
  FreeReservedComptags: missing(0xc0104417),
  ReservePa: missing(0xc0104418),
  FreeReservedPa: missing(0xc0104419),
  LazyAllocReservedPa: missing(0xc018441a),
  Unknown1B: missing(0xc020441b),
  Unknown1C: missing(0xc084441c),
  Unknown1D: missing(0xc018441d),
  Unknown1E: missing(0xc020441e),
});
