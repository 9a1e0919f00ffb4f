import type { X509Certificate } from 'node:crypto';
import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { SslResult } from '#horizon/results/ssl';
import type { ISslContext } from '#horizon/sysmodules/ssl/sysmodule';
import { ContextOption, InternalPki } from '#horizon/sysmodules/ssl/types';
import { SslConnection } from './connection';
import type { Library } from './library';
import { generateIdentity } from './pki/generate';
import { readCertificates, readIdentity, readPkcs12, type Identity } from './pki/import';
import { readRevocationList, type RevocationList } from './pki/revocation';
import type { VersionRange } from './tls/secure-contexts';

type In = Inputs<typeof ISslContext>;
type Out = Outputs<typeof ISslContext>;

const MAX_SERVER_PKIS = 71;
const MAX_CRLS = 16;
const MAX_POLICY_OIDS = 16;
const MAX_POLICY_OID_LENGTH = 0xff;

/** What a client has said on its service session. */
export interface ClientSettings {
  readonly isSystem: boolean;
  interfaceVersion: number;
  allowsDisablingVerification: boolean;
}

export class SslContext implements Handler<typeof ISslContext> {
  connectionCount = 0;
  readonly policyOids = new Set<string>();
  private readonly serverPkis = new Map<number, X509Certificate[]>();
  /** Holds one at most. */
  private readonly clientPkis = new Map<number, Identity>();
  private readonly crls = new Map<number, RevocationList>();
  private checksCrlDates = true;
  private lastStoreId = 0;

  constructor(
    readonly library: Library,
    readonly client: ClientSettings,
    readonly versions: VersionRange,
  ) {
    library.contexts.take();
  }

  get imported(): X509Certificate[] {
    return [...this.serverPkis.values()].flat();
  }

  get identity(): Identity {
    return [...this.clientPkis.values()][0] ?? {};
  }

  get revocationLists(): RevocationList[] {
    return [...this.crls.values()];
  }

  setOption({ option, value }: In['SetOption']): void {
    if (option !== ContextOption.CrlImportDateCheckEnable) throw SslResult.InvalidOption;
    if (value !== 0 && value !== 1) throw SslResult.InvalidArgument;
    this.checksCrlDates = value === 1;
  }

  getOption({ option }: In['GetOption']): Out['GetOption'] {
    if (option !== ContextOption.CrlImportDateCheckEnable) throw SslResult.InvalidOption;
    return { value: Number(this.checksCrlDates) };
  }

  createConnection(): Out['CreateConnection'] {
    return { connection: new SslConnection(this) };
  }

  createConnectionForSystem(): Out['CreateConnectionForSystem'] {
    if (!this.client.isSystem) throw SslResult.NotAllowed;
    return this.createConnection();
  }

  getConnectionCount(): Out['GetConnectionCount'] {
    return { count: this.connectionCount };
  }

  importServerPki({ certificates, format }: In['ImportServerPki']): Out['ImportServerPki'] {
    if (this.serverPkis.size === MAX_SERVER_PKIS) throw SslResult.TooManyServerPkis;
    return this.store(this.serverPkis, readCertificates(certificates, format));
  }

  removeServerPki({ storeId }: In['RemoveServerPki']): void {
    if (!this.serverPkis.delete(storeId)) throw SslResult.UnknownId;
  }

  importClientPki({ pkcs12, password }: In['ImportClientPki']): Out['ImportClientPki'] {
    return this.storeIdentity(() => readPkcs12(pkcs12, password));
  }

  importClientCertKeyPki({ certificate, key, format }: In['ImportClientCertKeyPki']): Out['ImportClientCertKeyPki'] {
    return this.storeIdentity(() => readIdentity(certificate, key, format));
  }

  registerInternalPki({ type }: In['RegisterInternalPki']): Out['RegisterInternalPki'] {
    if (type !== InternalPki.DeviceClientCertDefault) throw SslResult.InvalidInternalPki;
    return this.storeIdentity(() => ({}));
  }

  removeClientPki({ storeId }: In['RemoveClientPki']): void {
    if (!this.clientPkis.delete(storeId)) throw SslResult.UnknownId;
  }

  addPolicyOid({ oid }: In['AddPolicyOid']): void {
    if (!oid) throw SslResult.EmptyBuffer;
    if (oid.length > MAX_POLICY_OID_LENGTH) throw SslResult.PolicyOidTooLong;
    if (this.policyOids.size === MAX_POLICY_OIDS) throw SslResult.TooManyPolicyOids;
    this.policyOids.add(oid);
  }

  async importCrl({ crl }: In['ImportCrl']): Promise<Out['ImportCrl']> {
    const { system, trustStore } = this.library;
    const issuers = [...this.imported, ...trustStore.certificates];
    const list = await system.hold(readRevocationList(crl, issuers, this.checksCrlDates));
    if (this.crls.size === MAX_CRLS) throw SslResult.TooManyObjects;
    return this.store(this.crls, list);
  }

  removeCrl({ storeId }: In['RemoveCrl']): void {
    if (!this.crls.delete(storeId)) throw SslResult.UnknownId;
  }

  async generatePrivateKeyAndCert(input: In['GeneratePrivateKeyAndCert']): Promise<Out['GeneratePrivateKeyAndCert']> {
    const { system, random } = this.library;
    if (input.version !== 1) throw SslResult.InvalidArgument;
    const { certificate, key } = await system.hold(generateIdentity(input.params, random, system.dateMs));
    if (certificate.length > input.certificateCapacity || key.length > input.keyCapacity)
      throw SslResult.BufferTooShort;
    return { certificate, key, certificateSize: certificate.length, keySize: key.length };
  }

  dispose(): void {
    this.library.contexts.giveBack();
  }

  private storeIdentity(read: () => Identity): { storeId: number } {
    if (this.clientPkis.size > 0) throw SslResult.ClientPkiAlreadySet;
    return this.store(this.clientPkis, read());
  }

  /** Ids are distinct across the stores: libnx removes one by trying each store in turn. */
  private store<T>(store: Map<number, T>, value: T): { storeId: number } {
    store.set(++this.lastStoreId, value);
    return { storeId: this.lastStoreId };
  }
}
