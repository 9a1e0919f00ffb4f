import { byteArray, padding, s32, string, u32, u64, u64Number } from '../../binary/codec';
import { struct } from '../../binary/struct';
import { defineInterface } from '../../ipc/interface';
import { clientProcessId, copyHandle, list, mapped } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

/** An NRR lists the SHA-256 hashes of the NROs that a process may load. */
export const NrrHeader = struct(
  {
    magic: string(4),
    _certificationAndSignature: padding(0x32c),
    _programId: u64,
    size: u32,
    _kind: u32,
    hashesOffset: u32,
    hashCount: u32,
  },
  { size: 0x350 },
);

const ModuleInfo = struct({ buildId: byteArray(0x20), address: u64Number, size: u64Number });

const client = { processId: clientProcessId, _placeholder: u64 };

export const IRoInterface = defineInterface('IRoInterface', {
  LoadNro: {
    id: 0,
    in: { ...client, address: u64, size: u64, bssAddress: u64, bssSize: u64 },
    out: { base: u64Number },
  },
  UnloadNro: { id: 1, in: { ...client, base: u64 } },
  LoadNrr: { id: 2, in: { ...client, address: u64, size: u64 } },
  UnloadNrr: { id: 3, in: { ...client, address: u64 } },
  Initialize: { id: 4, in: { ...client, process: copyHandle } },
  LoadNrrEx: {
    id: 10,
    since: '7.0.0',
    in: { ...client, address: u64, size: u64, _process: copyHandle },
    partial: 'the process handle is not checked',
  },
});

export const IDebugMonitorInterface = defineInterface('IRoDebugMonitorInterface', {
  GetProcessModuleInfo: { id: 0, in: { processId: u64Number }, out: { count: s32, modules: mapped(list(ModuleInfo)) } },
});

export default defineSysmodule({
  name: 'ro',
  ports: { 'ldr:ro': IRoInterface, 'ro:1': IRoInterface, 'ro:dmnt': IDebugMonitorInterface },
});
