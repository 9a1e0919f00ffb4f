import { s32, string, u32, u64, u64Number, type Value } from '../../binary/codec';
import { struct } from '../../binary/struct';

export const SslVersion = { Auto: 0x1, Tls10: 0x8, Tls11: 0x10, Tls12: 0x20, Tls13: 0x40, Auto24: 0x1000000 } as const;
export const CertificateFormat = { Pem: 1, Der: 2 } as const;
export const InternalPki = { DeviceClientCertDefault: 1 } as const;
export const ContextOption = { CrlImportDateCheckEnable: 1 } as const;
export const DebugOption = { AllowDisableVerifyOption: 0 } as const;
export const FlushScope = { SingleHost: 0, AllHosts: 1 } as const;
export const IoMode = { Blocking: 1, NonBlocking: 2 } as const;
export const SslPollEvent = { Read: 0x1, Write: 0x2, Except: 0x4 } as const;
export const SessionCacheMode = { None: 0, SessionId: 1, SessionTicket: 2 } as const;
export const RenegotiationMode = { None: 0, Secure: 1 } as const;
export const PrivateOption = { DtlsSession: 1, SetCipher: 2 } as const;
export const AlpnState = { NoSupport: 0, Negotiated: 1 } as const;
export const TrustedCertStatus = { Invalid: -1, Removed: 0, EnabledTrusted: 1 } as const;
export const ALL_CERTIFICATES = -1;

export const VerifyOption = {
  PeerCa: 0x1,
  HostName: 0x2,
  DateCheck: 0x4,
  EvCertPartial: 0x8,
  EvPolicyOid: 0x10,
  EvCertFingerprint: 0x20,
} as const;

export const ConnectionOption = {
  DoNotCloseSocket: 0,
  GetServerCertChain: 1,
  SkipDefaultVerify: 2,
  EnableAlpn: 3,
} as const;

/** `offset` counts from the start of the buffer. */
export const BuiltInCertificateInfo = struct({ id: s32, status: s32, size: u64Number, offset: u64Number });

/** "CertChMN" */
export const CHAIN_MAGIC = 0x4e4d684374726543n;
export const ChainHeader = struct({ magic: u64, count: u32 });
export const ChainEntry = struct({ size: u32, offset: u32 });

export const CipherInfo = struct({ cipher: string(0x40), protocol: string(8) });

export const KeyAndCertParams = struct({
  version: u32,
  keyBits: s32,
  /** The low half of a u64, whose other half is ignored. */
  publicExponent: u32,
  _publicExponentHigh: u32,
  commonName: string(0x40),
  commonNameLength: u32,
});
export type KeyAndCertParams = Value<typeof KeyAndCertParams>;
