import { bool, s32, u32 } from '../../binary/codec';
import { defineInterface, missing } from '../../ipc/interface';
import { bytes, list, mapped, text } from '../../ipc/parameters';
import { CipherInfo } from './types';

const buffer = mapped(bytes);

export const ISslConnection = defineInterface('ISslConnection', {
  SetSocketDescriptor: { id: 0, in: { fd: s32 }, out: { fdToClose: s32 } },
  SetHostName: { id: 1, in: { name: buffer } },
  SetVerifyOption: { id: 2, in: { options: u32 }, partial: "EvCertFingerprint needs the console's list, and fails" },
  SetIoMode: { id: 3, in: { mode: u32 } },
  GetSocketDescriptor: { id: 4, out: { fd: s32 } },
  GetHostName: { id: 5, out: { length: u32, name: mapped(text) } },
  GetVerifyOption: { id: 6, out: { options: u32 } },
  GetIoMode: { id: 7, out: { mode: u32 } },
  DoHandshake: { id: 8 },
  DoHandshakeGetServerCert: { id: 9, out: { size: u32, count: u32, certificates: buffer } },
  Read: { id: 10, out: { size: u32, data: buffer } },
  Write: { id: 11, in: { data: buffer }, out: { size: u32 } },
  Pending: { id: 12, out: { size: s32 } },
  Peek: { id: 13, out: { size: u32, data: buffer } },
  Poll: { id: 14, in: { events: u32, timeoutMs: u32 }, out: { events: u32 } },
  GetVerifyCertError: { id: 15 },
  GetNeededServerCertBufferSize: { id: 16, out: { size: u32 } },
  SetSessionCacheMode: { id: 17, in: { mode: u32 } },
  GetSessionCacheMode: { id: 18, out: { mode: u32 } },
  FlushSessionCache: { id: 19 },
  SetRenegotiationMode: { id: 20, in: { mode: u32 } },
  GetRenegotiationMode: { id: 21, out: { mode: u32 } },
  SetOption: { id: 22, in: { isOn: bool, option: u32 } },
  GetOption: { id: 23, in: { option: u32 }, out: { isOn: bool } },
  GetVerifyCertErrors: { id: 24, out: { writtenCount: u32, totalCount: u32, errors: mapped(list(u32)) } },
  GetCipherInfo: { id: 25, since: '4.0.0', in: { _version: u32 }, out: { info: mapped(CipherInfo) } },
  SetNextAlpnProto: { id: 26, since: '9.0.0', in: { protocols: buffer } },
  GetNextAlpnProto: { id: 27, since: '9.0.0', out: { state: u32, length: u32, protocol: mapped(text) } },
  SetDtlsSocketDescriptor: missing(28),
  GetDtlsHandshakeTimeout: missing(29),
  SetPrivateOptionOld: {
    id: 30,
    since: '16.0.0',
    until: '17.0.0',
    in: { isOn: bool, option: u32 },
    partial: 'no DTLS',
  },
  SetPrivateOption: { id: 30, since: '17.0.0', in: { option: u32, value: u32 }, partial: 'no DTLS' },
  // SRTP keys are agreed on by DTLS.
  SetSrtpCiphers: missing(31),
  GetSrtpCipher: missing(32),
  ExportKeyingMaterial: {
    id: 33,
    since: '16.0.0',
    in: { label: mapped(text), context: buffer },
    out: { material: buffer },
  },
  SetIoTimeout: { id: 34, since: '16.0.0', in: { timeoutMs: u32 } },
  GetIoTimeout: { id: 35, since: '16.0.0', out: { timeoutMs: u32 } },
});
