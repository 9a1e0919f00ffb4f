// spl's ports are views of one set of commands: each client gets only those that it needs.
import { bool, byteArray, u32, u64 } from '../../binary/codec';
import { defineInterface, type Row } from '../../ipc/interface';
import { bytes, copyHandle, mapped, pointer } from '../../ipc/parameters';
import { defineSysmodule } from '../../sysmodule';

const OWN_ROOT = "keys come from a root of Atoll's own, and so differ from a console's";
const Block = byteArray(16);
const buffer = pointer(bytes);

const wrappedKey = { accessKey: Block, keySource: Block };
const sealedData = { ...wrappedKey, data: buffer };
const sealedDataWithOption = { ...sealedData, option: u32 };
const rsaInput = { base: buffer, modulus: buffer };
const rsaWrappedKey = {
  in: { ...rsaInput, labelDigest: buffer, generation: u32 },
  out: { accessKey: Block },
  partial: OWN_ROOT,
};
const preparedKey = { accessKey: Block, engine: u32 };
const keyRequest = { keySource: Block, generation: u32, option: u32 };

const general = {
  GetConfig: { id: 0, in: { item: u32 }, out: { value: u64 } },
  ModularExponentiate: { id: 1, in: { base: buffer, exponent: buffer, modulus: buffer }, out: { power: buffer } },
  SetConfig: { id: 5, in: { item: u32, value: u64 }, partial: "Atmosphère's reboot and shutdown items are refused" },
  GenerateRandomBytes: { id: 7, out: { data: buffer } },
  IsDevelopment: { id: 11, out: { isDevelopment: bool } },
  SetBootReason: { id: 24, since: '3.0.0', in: { reason: u32 } },
  GetBootReason: { id: 25, since: '3.0.0', out: { reason: u32 } },
} as const;

const aes = {
  GenerateAesKek: { id: 2, in: keyRequest, out: { accessKey: Block }, partial: OWN_ROOT },
  LoadAesKey: { id: 3, in: { ...wrappedKey, engine: u32 } },
  GenerateAesKey: { id: 4, in: wrappedKey, out: { key: Block }, partial: OWN_ROOT },
  DecryptAesKey: { id: 14, in: keyRequest, out: { key: Block }, partial: OWN_ROOT },
  ComputeCtr: { id: 15, in: { counter: Block, engine: u32, input: mapped(bytes) }, out: { output: mapped(bytes) } },
  ComputeCmac: { id: 16, in: { engine: u32, data: buffer }, out: { mac: Block } },
  LockAesEngine: { id: 21, since: '2.0.0', out: { engine: u32 } },
  UnlockAesEngine: { id: 22, since: '2.0.0', in: { engine: u32 } },
  GetAesEngineAvailableEvent: { id: 23, since: '2.0.0', out: { event: copyHandle } },
} as const;

const deviceUniqueData = {
  DecryptDeviceUniqueDataDeprecated: { id: 13, until: '5.0.0', in: sealedDataWithOption, out: { plain: buffer } },
  DecryptDeviceUniqueData: { id: 13, since: '5.0.0', in: sealedData, out: { plain: buffer } },
} as const;

const fs = {
  DecryptAndStoreGcKeyDeprecated: { id: 9, until: '5.0.0', in: sealedDataWithOption },
  DecryptAndStoreGcKey: { id: 9, since: '5.0.0', in: sealedData },
  DecryptGcMessage: { id: 10, in: { ...rsaInput, labelDigest: buffer }, out: { size: u32, message: buffer } },
  GenerateSpecificAesKey: { id: 12, in: keyRequest, out: { key: Block }, partial: OWN_ROOT },
  LoadPreparedAesKey: { id: 19, in: preparedKey },
} as const;

const es = {
  LoadEsDeviceKeyDeprecated: { id: 17, until: '5.0.0', in: sealedDataWithOption },
  LoadEsDeviceKey: { id: 17, since: '5.0.0', in: sealedData },
  PrepareEsTitleKey: { id: 18, ...rsaWrappedKey },
  PrepareCommonEsTitleKey: {
    id: 20,
    since: '2.0.0',
    in: { keySource: Block, generation: u32 },
    out: { accessKey: Block },
    partial: OWN_ROOT,
  },
} as const;

/** Until 4.0.0, `spl:` was the only port and had every command. */
function beforeSplit<Rows extends Record<string, Row>>(rows: Rows): Rows {
  const early = Object.entries(rows).filter(([, row]) => row.since !== '5.0.0');
  return Object.fromEntries<Row>(early.map(([name, row]) => [name, { ...row, until: '4.0.0' }])) as Rows;
}

export const IRandomInterface = defineInterface('IRandomInterface', {
  GenerateRandomBytes: { id: 0, out: { data: mapped(bytes) } },
});

export const IGeneralInterface = defineInterface('IGeneralInterface', {
  ...general,
  ...beforeSplit({ ...aes, ...deviceUniqueData, ...fs, ...es }),
});

export const ICryptoInterface = defineInterface('ICryptoInterface', { ...general, ...aes });

export const IFsInterface = defineInterface('IFsInterface', {
  ...ICryptoInterface.rows,
  ...fs,
  GetPackage2Hash: { id: 31, since: '5.0.0', out: { hash: buffer } },
});

export const ISslInterface = defineInterface('ISslInterface', {
  ...ICryptoInterface.rows,
  ...deviceUniqueData,
  DecryptAndStoreSslClientCertKey: { id: 26, since: '5.0.0', in: sealedData },
  ModularExponentiateWithSslClientCertKey: { id: 27, since: '5.0.0', in: rsaInput, out: { power: buffer } },
});

export const IEsInterface = defineInterface('IEsInterface', {
  ...ICryptoInterface.rows,
  ...deviceUniqueData,
  ...es,
  DecryptAndStoreDrmDeviceCertKey: { id: 28, since: '5.0.0', in: sealedData },
  ModularExponentiateWithDrmDeviceCertKey: { id: 29, since: '5.0.0', in: rsaInput, out: { power: buffer } },
  PrepareEsArchiveKey: { id: 31, since: '6.0.0', ...rsaWrappedKey },
  LoadPreparedAesKey: { id: 32, since: '6.0.0', in: preparedKey },
  PrepareEsUnknown2Key: { id: 33, since: '18.0.0', ...rsaWrappedKey },
});

export const IManuInterface = defineInterface('IManuInterface', {
  ...ICryptoInterface.rows,
  ...deviceUniqueData,
  ReencryptDeviceUniqueData: {
    id: 30,
    since: '5.0.0',
    in: { ...sealedData, newAccessKey: Block, newKeySource: Block, option: u32 },
    out: { sealed: buffer },
  },
});

export default defineSysmodule({
  name: 'spl',
  ports: {
    csrng: IRandomInterface,
    'spl:': IGeneralInterface,
    'spl:mig': ICryptoInterface,
    'spl:fs': IFsInterface,
    'spl:ssl': ISslInterface,
    'spl:es': IEsInterface,
    'spl:manu': IManuInterface,
  },
  pointerBufferSize: 0x800,
});
