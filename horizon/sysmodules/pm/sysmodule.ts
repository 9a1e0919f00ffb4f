// Firmware 5.0.0 renumbered the commands of pm:dmnt and pm:shell. The older rows have names that end in Deprecated.
import { u32, u64, u64Number } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { defineSysmodule } from '../../sysmodule';

export const BootMode = { Normal: 0, Maintenance: 1 } as const;

const since = '5.0.0';
const until = since;

const getProcessId = { in: { programId: u64 }, out: { processId: u64Number } };
const getProgramId = { in: { processId: u64Number }, out: { programId: u64 } };
const getApplicationProcessId = { out: { processId: u64Number } };

export const IBootModeInterface = defineInterface('IBootModeInterface', {
  GetBootMode: { id: 0, out: { mode: u32 } },
  SetMaintenanceBoot: { id: 1 },
});

export const IInformationInterface = defineInterface('IInformationInterface', {
  GetProgramId: { id: 0, ...getProgramId },
  GetAppletCurrentResourceLimitValues: missing(1),
  GetAppletPeakResourceLimitValues: missing(2),
  AtmosphereGetProcessId: { id: 65000, ...getProcessId },
  AtmosphereHasLaunchedBootProgram: missing(65001),
  AtmosphereGetProcessInfo: missing(65002),
});

export const IDebugMonitorInterface = defineInterface('IDebugMonitorInterface', {
  GetJitDebugProcessIdList: missing(0),
  StartProcess: missing(1),
  GetProcessId: { id: 2, since, ...getProcessId },
  GetProcessIdDeprecated: { id: 3, until, ...getProcessId },
  HookToCreateProcess: { ...missing(3), since },
  GetApplicationProcessId: { id: 4, since, ...getApplicationProcessId },
  GetApplicationProcessIdDeprecated: { id: 5, until, ...getApplicationProcessId },
  HookToCreateApplicationProcess: { ...missing(5), since },
  ClearHook: missing(6),
  GetProgramId: { id: 7, ...getProgramId },
  AtmosphereGetProcessInfo: missing(65000),
  AtmosphereGetCurrentLimitInfo: missing(65001),
});

export const IShellInterface = defineInterface('IShellInterface', {
  LaunchProgram: missing(0),
  TerminateProcess: missing(1),
  TerminateProgram: missing(2),
  GetProcessEventHandle: missing(3),
  GetProcessEventInfo: missing(4),
  CleanupProcess: { ...missing(5), until },
  NotifyBootFinished: { ...missing(5), since },
  ClearJitDebugOccurred: { ...missing(6), until },
  GetApplicationProcessIdForShell: { id: 6, since, ...getApplicationProcessId },
  BoostSystemMemoryResourceLimit: { ...missing(7), since },
  GetApplicationProcessIdForShellDeprecated: { id: 8, until, ...getApplicationProcessId },
  BoostApplicationThreadResourceLimit: { ...missing(8), since },
  BoostSystemThreadResourceLimit: missing(10),
  GetProcessId: { id: 12, ...getProcessId },
});

export default defineSysmodule({
  name: 'pm',
  ports: {
    'pm:bm': IBootModeInterface,
    'pm:info': IInformationInterface,
    'pm:dmnt': IDebugMonitorInterface,
    'pm:shell': IShellInterface,
  },
});
