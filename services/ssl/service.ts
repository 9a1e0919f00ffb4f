import type { Handler, Inputs, Outputs } from '#horizon/ipc/interface';
import { SslResult } from '#horizon/results/ssl';
import type { ISslService } from '#horizon/sysmodules/ssl/sysmodule';
import { DebugOption, FlushScope } from '#horizon/sysmodules/ssl/types';
import { SslContext, type ClientSettings } from './context';
import type { Library } from './library';
import { packBuiltIns } from './pki/buffers';
import { versionRangeOf } from './tls/secure-contexts';

type In = Inputs<typeof ISslService>;
type Out = Outputs<typeof ISslService>;

const ALL_CORES_MASK = 0b1111n;

export class SslService implements Handler<typeof ISslService> {
  private readonly client: ClientSettings;

  constructor(
    private readonly library: Library,
    isSystem: boolean,
  ) {
    this.client = { isSystem, interfaceVersion: 0, allowsDisablingVerification: false };
  }

  createContext({ versions }: In['CreateContext']): Out['CreateContext'] {
    const range = versionRangeOf(versions, this.library.system.settings.firmware);
    return { context: new SslContext(this.library, this.client, range) };
  }

  getContextCount(): Out['GetContextCount'] {
    return { count: this.library.contexts.count };
  }

  getCertificates({ ids, certificatesCapacity }: In['GetCertificates']): Out['GetCertificates'] {
    const packed = packBuiltIns(this.library.trustStore.builtIns, ids);
    if (packed.certificates.length > certificatesCapacity) throw SslResult.BufferTooShort;
    return packed;
  }

  getCertificateBufSize({ ids }: In['GetCertificateBufSize']): Out['GetCertificateBufSize'] {
    return { size: packBuiltIns(this.library.trustStore.builtIns, ids).certificates.length };
  }

  setInterfaceVersion({ version }: In['SetInterfaceVersion']): void {
    this.client.interfaceVersion = version;
  }

  flushSessionCache({ scope, hostName }: In['FlushSessionCache']): Out['FlushSessionCache'] {
    if (scope !== FlushScope.SingleHost && scope !== FlushScope.AllHosts) throw SslResult.InvalidOption;
    if (scope === FlushScope.SingleHost && !hostName) throw SslResult.EmptyBuffer;
    return { count: this.library.sessions.flush(scope === FlushScope.SingleHost ? hostName : undefined) };
  }

  setDebugOption({ option, value }: In['SetDebugOption']): void {
    if (option !== DebugOption.AllowDisableVerifyOption) throw SslResult.InvalidOption;
    if (value.length === 0) throw SslResult.EmptyBuffer;
    this.client.allowsDisablingVerification = value[0] !== 0;
  }

  getDebugOption({ option, valueCapacity }: In['GetDebugOption']): Out['GetDebugOption'] {
    if (option !== DebugOption.AllowDisableVerifyOption) throw SslResult.InvalidOption;
    if (valueCapacity === 0) throw SslResult.EmptyBuffer;
    return { value: Uint8Array.of(Number(this.client.allowsDisablingVerification)) };
  }

  clearTls12FallbackFlag(): void {
    // Atoll never falls back after a failed handshake, so the flag is always clear.
  }

  createContextForSystem(input: In['CreateContextForSystem']): Out['CreateContextForSystem'] {
    this.demandSystem();
    return this.createContext(input);
  }

  setThreadCoreMask({ mask }: In['SetThreadCoreMask']): void {
    this.demandSystem();
    if (mask === 0n || mask > ALL_CORES_MASK) throw SslResult.InvalidArgument;
    this.library.coreMask = mask;
  }

  getThreadCoreMask(): Out['GetThreadCoreMask'] {
    this.demandSystem();
    return { mask: this.library.coreMask };
  }

  private demandSystem(): void {
    if (!this.client.isSystem) throw SslResult.NotAllowed;
  }
}
