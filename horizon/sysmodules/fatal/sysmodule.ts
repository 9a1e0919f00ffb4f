import { array, u32, u64 } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface } from '../../ipc/interface';
import { clientProcessId, mapped } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

export const FatalPolicy = { ErrorReportAndErrorScreen: 0, ErrorReport: 1, ErrorScreen: 2 } as const;

export const CpuContext = struct(
  {
    x: array(u64, 31),
    sp: u64,
    pc: u64,
    pstate: u64,
    afsr0: u64,
    afsr1: u64,
    esr: u64,
    far: u64,
    stackTrace: array(u64, 32),
    startAddress: u64,
    registerSetFlags: u64,
    stackTraceSize: u32,
  },
  { size: 0x250 },
);

export const IService = defineInterface('IService', {
  ThrowFatal: { id: 0, in: { processId: clientProcessId, result: u32 } },
  ThrowFatalWithPolicy: { id: 1, in: { processId: clientProcessId, result: u32, policy: u32 } },
  ThrowFatalWithCpuContext: {
    id: 2,
    in: { processId: clientProcessId, result: u32, policy: u32, context: mapped(CpuContext) },
  },
});

export default defineSysmodule({ name: 'fatal', ports: { 'fatal:u': IService } });
