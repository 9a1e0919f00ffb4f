import { GpuAddressSpace } from './address-space';
import { EngineChannel, GpuChannel } from './channel';
import { ErrorReport, GpuDebugger, Scheduler } from './diagnostics';
import { Cec, DisplayControl, DisplayHead, DisplayUtility, Hdcp } from './display';
import { GpuControl } from './gpu-control';
import { HostControl } from './host-control';
import type { DeviceTable } from './ioctl';
import { Nvmap } from './nvmap';

export const Permission = {
  None: 0,
  Gpu: 1 << 0,
  GpuDebug: 1 << 1,
  GpuSchedule: 1 << 2,
  Vic: 1 << 3,
  VideoEncoder: 1 << 4,
  VideoDecoder: 1 << 5,
  Tsec: 1 << 6,
  Jpeg: 1 << 7,
  Display: 1 << 8,
  ImportMemory: 1 << 9,
  NoCheckedAruid: 1 << 10,
} as const;

export const PORT_PERMISSIONS = { nvdrv: 0xa83b, 'nvdrv:a': 0x10a9, 'nvdrv:s': 0x439e, 'nvdrv:t': 0xffffffff } as const;

export const DEVICES: ReadonlyMap<string, { table: DeviceTable; permission: number }> = new Map([
  ['/dev/nvmap', { table: Nvmap, permission: Permission.None }],
  ['/dev/nvhost-ctrl', { table: HostControl, permission: Permission.None }],
  ['/dev/nverpt-ctrl', { table: ErrorReport, permission: Permission.None }],
  ['/dev/nvhost-gpu', { table: GpuChannel, permission: Permission.Gpu }],
  ['/dev/nvhost-ctrl-gpu', { table: GpuControl, permission: Permission.Gpu }],
  ['/dev/nvhost-as-gpu', { table: GpuAddressSpace, permission: Permission.Gpu }],
  ['/dev/nvhost-dbg-gpu', { table: GpuDebugger, permission: Permission.GpuDebug }],
  ['/dev/nvhost-prof-gpu', { table: GpuDebugger, permission: Permission.GpuDebug }],
  ['/dev/nvsched-ctrl', { table: Scheduler, permission: Permission.GpuSchedule }],
  ['/dev/nvhost-vic', { table: EngineChannel, permission: Permission.Vic }],
  ['/dev/nvhost-msenc', { table: EngineChannel, permission: Permission.VideoEncoder }],
  ['/dev/nvhost-nvdec', { table: EngineChannel, permission: Permission.VideoDecoder }],
  ['/dev/nvhost-tsec', { table: EngineChannel, permission: Permission.Tsec }],
  ['/dev/nvhost-nvjpg', { table: EngineChannel, permission: Permission.Jpeg }],
  ['/dev/nvhost-display', { table: EngineChannel, permission: Permission.Display }],
  ['/dev/nvcec-ctrl', { table: Cec, permission: Permission.Display }],
  ['/dev/nvhdcp_up-ctrl', { table: Hdcp, permission: Permission.Display }],
  ['/dev/nvdisp-ctrl', { table: DisplayControl, permission: Permission.Display }],
  ['/dev/nvdisp-disp0', { table: DisplayHead, permission: Permission.Display }],
  ['/dev/nvdisp-disp1', { table: DisplayHead, permission: Permission.Display }],
  ['/dev/nvdcutil-disp0', { table: DisplayUtility, permission: Permission.Display }],
  ['/dev/nvdcutil-disp1', { table: DisplayUtility, permission: Permission.Display }],
]);
