import { bool, f32, s32, s64Number, string, u32, u64, u64Number } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface, missing } from '../../ipc/interface';
import { auto, bytes, clientProcessId, copyHandle, list, mapped, object } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { producerCoverage } from './buffer-producer';

const DisplayName = string(0x40);
const DisplayInfo = struct({
  name: DisplayName,
  hasLayerLimit: bool,
  layerLimit: u64Number,
  width: u64Number,
  height: u64Number,
});
const DisplayMode = { width: u32, height: u32, refreshRate: f32, stereoMode: u32 };

const display = { displayId: u64Number };
const layer = { layerId: u64Number };
const transaction = { binderId: s32, code: u32, flags: u32 };
const strayLayer = {
  in: { flags: u32, ...display },
  out: { ...layer, size: u64Number, nativeWindow: mapped(bytes) },
};

const ONE_DISPLAY = 'the only display is Default';
const NOT_COMPOSED = 'a frame is the buffer of one layer, so this does not show in it';

export const IHOSBinderDriver = defineInterface('IHOSBinderDriver', {
  TransactParcel: { id: 0, in: { ...transaction, parcel: mapped(bytes) }, out: { reply: mapped(bytes) } },
  AdjustRefcount: {
    id: 1,
    in: { binderId: s32, amount: s32, type: s32 },
    partial: 'nothing is counted; a queue lasts as long as its layer is open',
  },
  GetNativeHandle: { id: 2, in: { binderId: s32, type: u32 }, out: { event: copyHandle } },
  TransactParcelAuto: {
    id: 3,
    since: '3.0.0',
    in: { ...transaction, parcel: auto(bytes) },
    out: { reply: auto(bytes) },
  },
});

export const ISystemDisplayService = defineInterface('ISystemDisplayService', {
  GetZOrderCountMin: { id: 1200, in: display, out: { z: s64Number } },
  GetZOrderCountMax: { id: 1202, in: display, out: { z: s64Number } },
  GetDisplayLogicalResolution: { id: 1203, in: display, out: { width: s32, height: s32 } },
  SetDisplayMagnification: missing(1204),
  SetLayerPosition: { id: 2201, in: { x: f32, y: f32, ...layer }, partial: NOT_COMPOSED },
  SetLayerSize: { id: 2203, in: { ...layer, width: s64Number, height: s64Number }, partial: NOT_COMPOSED },
  GetLayerZ: { id: 2204, in: layer, out: { z: s64Number } },
  SetLayerZ: { id: 2205, in: { ...layer, z: s64Number }, partial: NOT_COMPOSED },
  SetLayerVisibility: { id: 2207, in: { isVisible: bool, ...layer } },
  SetLayerAlpha: missing(2209),
  CreateStrayLayer: { id: 2312, until: '7.0.0', ...strayLayer },
  OpenIndirectLayer: missing(2400),
  CloseIndirectLayer: missing(2401),
  FlipIndirectLayer: missing(2402),
  ListDisplayModes: missing(3000),
  GetDisplayMode: { id: 3200, in: display, out: DisplayMode },
  SetDisplayMode: missing(3201),
});

export const IManagerDisplayService = defineInterface('IManagerDisplayService', {
  GetDisplayResolution: { id: 1102, in: display, out: { width: s64Number, height: s64Number } },
  CreateManagedLayer: { id: 2010, in: { flags: u32, ...display, appletResourceUserId: u64 }, out: layer },
  DestroyManagedLayer: { id: 2011, in: layer },
  CreateStrayLayer: { id: 2012, since: '7.0.0', ...strayLayer },
  CreateIndirectLayer: missing(2050),
  DestroyIndirectLayer: missing(2051),
  GetDisplayHotplugEvent: missing(2300),
  SetDisplayAlpha: missing(4201),
  SetDisplayLayerStack: missing(4203),
  SetDisplayPowerState: missing(4205),
  AddToLayerStack: missing(6000),
  RemoveFromLayerStack: missing(6001),
  SetLayerVisibility: { id: 6002, in: { isVisible: bool, ...layer } },
  SetContentVisibility: missing(7000),
});

export const IApplicationDisplayService = defineInterface('IApplicationDisplayService', {
  GetRelayService: { id: 100, out: { service: object(IHOSBinderDriver) } },
  GetSystemDisplayService: { id: 101, out: { service: object(ISystemDisplayService) } },
  GetManagerDisplayService: { id: 102, out: { service: object(IManagerDisplayService) } },
  GetIndirectDisplayTransactionService: { id: 103, since: '2.0.0', out: { service: object(IHOSBinderDriver) } },
  ListDisplays: { id: 1000, out: { count: u64Number, displays: mapped(list(DisplayInfo)) } },
  OpenDisplay: { id: 1010, in: { name: DisplayName }, out: display, partial: ONE_DISPLAY },
  OpenDefaultDisplay: { id: 1011, out: display },
  CloseDisplay: { id: 1020, in: display },
  SetDisplayEnabled: missing(1101),
  GetDisplayResolution: { id: 1102, in: display, out: { width: s64Number, height: s64Number } },
  OpenLayer: {
    id: 2020,
    partial: ONE_DISPLAY,
    in: { displayName: DisplayName, ...layer, appletResourceUserId: u64, processId: clientProcessId },
    out: { size: u64Number, nativeWindow: mapped(bytes) },
  },
  CloseLayer: { id: 2021, in: layer },
  CreateStrayLayer: { id: 2030, ...strayLayer },
  DestroyStrayLayer: { id: 2031, in: layer },
  SetLayerScalingMode: { id: 2101, in: { mode: u32, ...layer }, partial: 'frames are never scaled to the display' },
  ConvertScalingMode: missing(2102),
  GetIndirectLayerImageMap: missing(2450),
  GetIndirectLayerImageCropMap: missing(2451),
  GetIndirectLayerImageRequiredMemoryInfo: missing(2460),
  GetDisplayVsyncEvent: { id: 5202, in: display, out: { event: copyHandle } },
  GetDisplayVsyncEventForDebug: missing(5203),
});

const getDisplayService = { in: { policy: u32 }, out: { service: object(IApplicationDisplayService) } };

export const IApplicationRootService = defineInterface('IApplicationRootService', {
  GetDisplayService: { id: 0, ...getDisplayService },
});

export const ISystemRootService = defineInterface('ISystemRootService', {
  GetDisplayService: { id: 1, ...getDisplayService },
  GetDisplayServiceWithProxyNameExchange: missing(3),
});

export const IManagerRootService = defineInterface('IManagerRootService', {
  GetDisplayService: { id: 2, ...getDisplayService },
  GetDisplayServiceWithProxyNameExchange: missing(3),
  PrepareFatal: missing(100),
  ShowFatal: missing(101),
  DrawFatalRectangle: missing(102),
  DrawFatalText32: missing(103),
});

/** The id of the display named Default. */
export const DEFAULT_DISPLAY_ID = 0;

export default defineSysmodule({
  name: 'vi',
  ports: { 'vi:u': IApplicationRootService, 'vi:s': ISystemRootService, 'vi:m': IManagerRootService },
  launchEarly: true,
  nestedCommands: producerCoverage,
});
