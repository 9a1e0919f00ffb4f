import { u32, u64 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import {
  auto,
  bytes,
  clientProcessId,
  copyHandle,
  mapped,
  processHandle,
  text,
  transferMemoryHandle,
} from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { DEVICES } from './devices';
import { coverageOf } from './ioctl';

const request = { fd: u32, code: u32, input: auto(bytes) };
const response = { error: u32, output: auto(bytes) };

export const INvDrvServices = defineInterface('INvDrvServices', {
  Open: {
    id: 0,
    in: { path: mapped(text) },
    out: { fd: u32, error: u32 },
    partial: 'only the devices of the GPU and the display open',
  },
  Ioctl: { id: 1, in: request, out: response },
  Close: { id: 2, in: { fd: u32 }, out: { error: u32 } },
  Initialize: { id: 3, in: { size: u32, process: processHandle, memory: transferMemoryHandle }, out: { error: u32 } },
  QueryEvent: { id: 4, in: { fd: u32, eventId: u32 }, out: { error: u32, event: copyHandle } },
  MapSharedMem: missing(5),
  GetStatus: missing(6),
  SetAruidWithoutCheck: { id: 7, in: { appletResourceUserId: u64 }, out: { error: u32 } },
  SetAruid: {
    id: 8,
    in: { appletResourceUserId: u64, processId: clientProcessId },
    out: { error: u32 },
    partial: 'the id is not checked against the process',
  },
  DumpStatus: missing(9),
  InitializeDevtools: missing(10),
  Ioctl2: { id: 11, since: '3.0.0', in: { ...request, inlineInput: auto(bytes) }, out: response },
  Ioctl3: { id: 12, since: '3.0.0', in: request, out: { ...response, inlineOutput: auto(bytes) } },
  SetGraphicsFirmwareMemoryMarginEnabled: missing(13),
});

const IMemoryProfiler = defineInterface('IMemoryProfiler', { Open: missing(0), GetPid: missing(1) });

const INvDrvDebugFSServices = defineInterface('INvDrvDebugFSServices', {
  DebugFSOpen: missing(0),
  DebugFSClose: missing(1),
  GetDebugFSKeys: missing(2),
  GetDebugFSValue: missing(3),
  SetDebugFSValue: missing(4),
});

const INvGemControl = defineInterface('INvGemControl', {
  Initialize: missing(0),
  GetEventHandle: missing(1),
  ControlNotification: missing(2),
  SetNotificationPerm: missing(3),
  SetCoreDumpPerm: missing(4),
  GetAruid: missing(5),
  Reset: missing(6),
});

const INvGemCoreDump = defineInterface('INvGemCoreDump', {
  Initialize: missing(0),
  GetAruid: missing(1),
  ReadNextBlock: missing(2),
});

export default defineSysmodule({
  name: 'nvdrv',
  ports: {
    nvdrv: INvDrvServices,
    'nvdrv:a': INvDrvServices,
    'nvdrv:s': INvDrvServices,
    'nvdrv:t': INvDrvServices,
    nvmemp: IMemoryProfiler,
    nvdrvdbg: INvDrvDebugFSServices,
    'nvgem:c': INvGemControl,
    'nvgem:cd': INvGemCoreDump,
    'nvdbg:d': defineInterface('INvDrvDebugSvcServices', {}),
  },
  launchNext: true,
  nestedCommands: [...new Set([...DEVICES.values()].map(({ table }) => table))].flatMap(coverageOf),
});
