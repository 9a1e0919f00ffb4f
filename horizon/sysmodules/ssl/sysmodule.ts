import { s32, u32, u64, u64Number } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, clientProcessId, list, mapped, object, text } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';
import { ISslConnection } from './connection';
import { KeyAndCertParams } from './types';

const buffer = mapped(bytes);
const storeId = { storeId: u64Number } as const;

export const ISslContext = defineInterface('ISslContext', {
  SetOption: { id: 0, in: { option: u32, value: s32 } },
  GetOption: { id: 1, in: { option: u32 }, out: { value: s32 } },
  CreateConnection: { id: 2, out: { connection: object(ISslConnection) } },
  GetConnectionCount: { id: 3, out: { count: u32 } },
  ImportServerPki: { id: 4, in: { format: u32, certificates: buffer }, out: storeId },
  ImportClientPki: {
    id: 5,
    in: { pkcs12: buffer, password: mapped(text) },
    out: storeId,
    partial: "no files under RC2, which the host's OpenSSL has dropped",
  },
  RemoveServerPki: { id: 6, in: storeId },
  RemoveClientPki: { id: 7, in: storeId },
  RegisterInternalPki: {
    id: 8,
    in: { type: u32 },
    out: storeId,
    partial: 'the console has no device certificate, so a server that asks for one gets none',
  },
  AddPolicyOid: { id: 9, in: { oid: mapped(text) } },
  ImportCrl: { id: 10, since: '3.0.0', in: { crl: buffer }, out: storeId },
  RemoveCrl: { id: 11, since: '3.0.0', in: storeId },
  ImportClientCertKeyPki: {
    id: 12,
    since: '16.0.0',
    in: { format: u32, certificate: buffer, key: buffer },
    out: storeId,
  },
  GeneratePrivateKeyAndCert: {
    id: 13,
    since: '16.0.0',
    in: { version: u32, params: mapped(KeyAndCertParams) },
    out: { certificateSize: u32, keySize: u32, certificate: buffer, key: buffer },
  },
  CreateConnectionForSystem: { id: 100, since: '15.0.0', out: { connection: object(ISslConnection) } },
});

const createContext = {
  in: { versions: u32, processId: clientProcessId, _pid: u64 },
  out: { context: object(ISslContext) },
  partial: "TLS 1.0 and 1.1 are never agreed on, since the host's OpenSSL refuses them",
} as const;

export const ISslService = defineInterface('ISslService', {
  CreateContext: { id: 0, ...createContext },
  GetContextCount: { id: 1, out: { count: u32 } },
  GetCertificates: {
    id: 2,
    in: { ids: mapped(list(s32)) },
    out: { count: u32, certificates: buffer },
    partial: "the roots are the host's, so Nintendo's own are listed as removed",
  },
  GetCertificateBufSize: { id: 3, in: { ids: mapped(list(s32)) }, out: { size: u32 } },
  DebugIoctl: missing(4),
  SetInterfaceVersion: { id: 5, since: '3.0.0', in: { version: u32 } },
  FlushSessionCache: { id: 6, since: '5.0.0', in: { scope: u32, hostName: mapped(text) }, out: { count: u32 } },
  SetDebugOption: { id: 7, since: '6.0.0', in: { option: u32, value: buffer } },
  GetDebugOption: { id: 8, since: '6.0.0', in: { option: u32 }, out: { value: buffer } },
  ClearTls12FallbackFlag: { id: 9, since: '14.0.0' },
  CreateContextForSystem: { id: 100, since: '15.0.0', ...createContext },
  SetThreadCoreMask: {
    id: 101,
    since: '15.0.0',
    in: { mask: u64 },
    partial: 'it can be read back, and changes nothing else',
  },
  GetThreadCoreMask: { id: 102, since: '15.0.0', out: { mask: u64 } },
  VerifySignature: missing(103),
});

export default defineSysmodule({ name: 'ssl', facesHost: true, ports: { ssl: ISslService, 'ssl:s': ISslService } });
