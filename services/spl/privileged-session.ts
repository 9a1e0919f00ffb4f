import type { Inputs, Outputs } from '#horizon/ipc/interface';
import { SplResult } from '#horizon/results/spl';
import type { IEsInterface, IFsInterface, IManuInterface, ISslInterface } from '#horizon/sysmodules/spl/sysmodule';
import { BLOCK_SIZE } from './aes';
import { CryptoSession } from './crypto-session';
import { openData, sealData } from './device-unique-data';
import { KeyUse, type EsKeyKind, type WrappedKey } from './key-ladder';
import { decodeOaep, DIGEST_SIZE, RSA_SIZE } from './rsa';

type In = Inputs<typeof IFsInterface> &
  Inputs<typeof ISslInterface> &
  Inputs<typeof IEsInterface> &
  Inputs<typeof IManuInterface>;
type Out = Outputs<typeof IFsInterface> &
  Outputs<typeof ISslInterface> &
  Outputs<typeof IEsInterface> &
  Outputs<typeof IManuInterface>;

/** `option` is there before 5.0.0: 0 for the bare form, 1 for the authenticated one. */
type SealedData = WrappedKey & { data: Uint8Array; option?: number };

const USE_BY_REENCRYPTION_OPTION = [
  KeyUse.DeviceUniqueData,
  KeyUse.GcKey,
  KeyUse.EsDeviceKey,
  KeyUse.SslKey,
  KeyUse.DrmDeviceCertKey,
];

/** Adds the commands of fs, ssl, es and the factory. A port's table decides which of them its clients reach. */
export class PrivilegedSession extends CryptoSession {
  readonly decryptDeviceUniqueDataDeprecated = this.decryptDeviceUniqueData;
  readonly decryptAndStoreGcKeyDeprecated = this.decryptAndStoreGcKey;
  readonly loadEsDeviceKeyDeprecated = this.loadEsDeviceKey;

  decryptDeviceUniqueData(sealed: SealedData): Out['DecryptDeviceUniqueData'] {
    return { plain: this.open(KeyUse.DeviceUniqueData, sealed) };
  }

  reencryptDeviceUniqueData({ option, ...input }: In['ReencryptDeviceUniqueData']): Out['ReencryptDeviceUniqueData'] {
    const use = USE_BY_REENCRYPTION_OPTION[option];
    if (use === undefined) throw SplResult.SecureMonitorInvalidArgument;
    const data = this.open(KeyUse.Reencryption, input);
    const key = this.platform.ladder.unwrap(use, { accessKey: input.newAccessKey, keySource: input.newKeySource });
    return { sealed: sealData(key, this.platform.random.bytes(BLOCK_SIZE), data) };
  }

  decryptAndStoreGcKey(sealed: SealedData): void {
    this.store(KeyUse.GcKey, sealed);
  }

  loadEsDeviceKey(sealed: SealedData): void {
    this.store(KeyUse.EsDeviceKey, sealed);
  }

  decryptAndStoreSslClientCertKey(sealed: SealedData): void {
    this.store(KeyUse.SslKey, sealed);
  }

  decryptAndStoreDrmDeviceCertKey(sealed: SealedData): void {
    this.store(KeyUse.DrmDeviceCertKey, sealed);
  }

  modularExponentiateWithSslClientCertKey(input: In['ModularExponentiateWithSslClientCertKey']): { power: Uint8Array } {
    return this.exponentiate(KeyUse.SslKey, input);
  }

  modularExponentiateWithDrmDeviceCertKey(input: In['ModularExponentiateWithDrmDeviceCertKey']): { power: Uint8Array } {
    return this.exponentiate(KeyUse.DrmDeviceCertKey, input);
  }

  decryptGcMessage(input: In['DecryptGcMessage']): Out['DecryptGcMessage'] {
    if (input.labelDigest.length !== DIGEST_SIZE) throw SplResult.InvalidBufferSize;
    const message = decodeOaep(this.platform.rsaKeys.exponentiate(KeyUse.GcKey, input), input.labelDigest);
    if (!message?.length || message.length > input.messageCapacity) throw SplResult.DecryptionFailed;
    return { size: message.length, message };
  }

  generateSpecificAesKey(request: In['GenerateSpecificAesKey']): Out['GenerateSpecificAesKey'] {
    return { key: this.platform.ladder.generateSpecificKey(request) };
  }

  prepareEsTitleKey(input: In['PrepareEsTitleKey']): Out['PrepareEsTitleKey'] {
    return this.prepareEsKey('title', input);
  }

  prepareEsArchiveKey(input: In['PrepareEsArchiveKey']): Out['PrepareEsArchiveKey'] {
    return this.prepareEsKey('archive', input);
  }

  prepareEsUnknown2Key(input: In['PrepareEsUnknown2Key']): Out['PrepareEsUnknown2Key'] {
    return this.prepareEsKey('unknown2', input);
  }

  prepareCommonEsTitleKey({ keySource, generation }: In['PrepareCommonEsTitleKey']): Out['PrepareCommonEsTitleKey'] {
    return { accessKey: this.platform.ladder.prepareEsKey('title', keySource, generation) };
  }

  loadPreparedAesKey({ engine, accessKey }: In['LoadPreparedAesKey']): void {
    this.engineAt(engine).key = this.platform.ladder.unseal(KeyUse.Prepared, accessKey);
  }

  /** The secure monitor gives the hash only to a console that started in recovery mode. */
  getPackage2Hash({ hashCapacity }: In['GetPackage2Hash']): never {
    throw hashCapacity < DIGEST_SIZE ? SplResult.InvalidBufferSize : SplResult.SecureMonitorInvalidArgument;
  }

  private open(use: KeyUse, { data, option = 1, ...wrapped }: SealedData): Uint8Array {
    if (option > 1) throw SplResult.SecureMonitorInvalidArgument;
    return openData(this.platform.ladder.unwrap(use, wrapped), data, option === 0);
  }

  private store(use: KeyUse, sealed: SealedData): void {
    this.platform.rsaKeys.import(use, this.open(use, sealed));
  }

  private exponentiate(use: KeyUse, input: In['ModularExponentiateWithSslClientCertKey']): { power: Uint8Array } {
    if (input.powerCapacity !== RSA_SIZE) throw SplResult.SecureMonitorInvalidArgument;
    return { power: this.platform.rsaKeys.exponentiate(use, input) };
  }

  private prepareEsKey(kind: EsKeyKind, input: In['PrepareEsTitleKey']): Out['PrepareEsTitleKey'] {
    if (input.labelDigest.length > DIGEST_SIZE) throw SplResult.InvalidBufferSize;
    const keySource = decodeOaep(this.platform.rsaKeys.exponentiate(KeyUse.EsDeviceKey, input), input.labelDigest);
    if (keySource?.length !== BLOCK_SIZE) throw SplResult.SecureMonitorInvalidArgument;
    return { accessKey: this.platform.ladder.prepareEsKey(kind, keySource, input.generation) };
  }
}
