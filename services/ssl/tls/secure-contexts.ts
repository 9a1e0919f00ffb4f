import { constants, createHash, type X509Certificate } from 'node:crypto';
import { createSecureContext, type SecureContext, type SecureVersion } from 'node:tls';
import { firmware, type Firmware } from '#horizon/firmware';
import { SslResult } from '#horizon/results/ssl';
import { SslVersion } from '#horizon/sysmodules/ssl/types';
import { attempt, type Identity } from '../pki/import';
import type { TrustStore } from '../pki/trust-store';

const MAX_CACHED = 8;

const VERSIONS: [bit: number, name: SecureVersion][] = [
  [SslVersion.Tls10, 'TLSv1'],
  [SslVersion.Tls11, 'TLSv1.1'],
  [SslVersion.Tls12, 'TLSv1.2'],
  [SslVersion.Tls13, 'TLSv1.3'],
];

/** OpenSSL's names for the suites that a guest may single out by number. */
export const CIPHER_SUITES: ReadonlyMap<number, string> = new Map([
  [0x002f, 'AES128-SHA'],
  [0x0035, 'AES256-SHA'],
  [0x009c, 'AES128-GCM-SHA256'],
  [0x009d, 'AES256-GCM-SHA384'],
  [0x1301, 'TLS_AES_128_GCM_SHA256'],
  [0x1302, 'TLS_AES_256_GCM_SHA384'],
  [0x1303, 'TLS_CHACHA20_POLY1305_SHA256'],
  [0xc009, 'ECDHE-ECDSA-AES128-SHA'],
  [0xc00a, 'ECDHE-ECDSA-AES256-SHA'],
  [0xc013, 'ECDHE-RSA-AES128-SHA'],
  [0xc014, 'ECDHE-RSA-AES256-SHA'],
  [0xc02b, 'ECDHE-ECDSA-AES128-GCM-SHA256'],
  [0xc02c, 'ECDHE-ECDSA-AES256-GCM-SHA384'],
  [0xc02f, 'ECDHE-RSA-AES128-GCM-SHA256'],
  [0xc030, 'ECDHE-RSA-AES256-GCM-SHA384'],
  [0xcca8, 'ECDHE-RSA-CHACHA20-POLY1305'],
  [0xcca9, 'ECDHE-ECDSA-CHACHA20-POLY1305'],
]);

export interface VersionRange {
  minVersion: SecureVersion;
  maxVersion: SecureVersion;
}

/** From the lowest bit to the highest. Auto stops at 1.2. */
export function versionRangeOf(mask: number, version: Firmware): VersionRange {
  const known = version < firmware('11.0.0') ? mask & ~(SslVersion.Tls13 | SslVersion.Auto24) : mask;
  if (known & (SslVersion.Auto | SslVersion.Auto24)) return { minVersion: 'TLSv1', maxVersion: 'TLSv1.2' };
  const names = VERSIONS.filter(([bit]) => known & bit).map(([, name]) => name);
  const [minVersion, maxVersion] = [names[0], names.at(-1)];
  if (!minVersion || !maxVersion) throw SslResult.InvalidArgument;
  return { minVersion, maxVersion };
}

/** Node's `ciphers` leaves the suites of TLS 1.3 on unless it names one of them, so an older suite needs a ceiling. */
function narrowed(versions: VersionRange, cipher: string | undefined): VersionRange {
  const isOlderSuite = cipher !== undefined && !cipher.startsWith('TLS_');
  return isOlderSuite && versions.maxVersion === 'TLSv1.3' ? { ...versions, maxVersion: 'TLSv1.2' } : versions;
}

export interface Profile {
  versions: VersionRange;
  imported: X509Certificate[];
  identity: Identity;
  cipher: string | undefined;
  usesTickets: boolean;
  allowsRenegotiation: boolean;
}

/** Equal for profiles that may share a context, and so resume each other's sessions. */
export function keyOf({ imported, ...rest }: Profile): string {
  const fingerprints = imported.map(({ fingerprint256 }) => fingerprint256);
  return createHash('sha256')
    .update(JSON.stringify([fingerprints, rest]))
    .digest('hex');
}

/** Loading the roots into a context takes far longer than a handshake, and curl makes a context for each request. */
export class SecureContexts {
  private readonly cache = new Map<string, SecureContext>();

  constructor(private readonly trustStore: TrustStore) {}

  get(profile: Profile): SecureContext {
    const key = keyOf(profile);
    const context = this.cache.get(key) ?? this.create(profile);
    if (this.cache.size === MAX_CACHED) this.cache.clear();
    this.cache.set(key, context);
    return context;
  }

  private create({ versions, imported, identity, cipher, usesTickets, allowsRenegotiation }: Profile): SecureContext {
    const context = attempt(() =>
      createSecureContext({
        ...narrowed(versions, cipher),
        ...identity,
        ca: [...imported.map(String), ...this.trustStore.pems],
        ciphers: cipher,
        secureOptions:
          (usesTickets ? 0 : constants.SSL_OP_NO_TICKET) |
          (allowsRenegotiation ? 0 : constants.SSL_OP_NO_RENEGOTIATION),
      }),
    );
    if (!context) throw SslResult.NoCipher;
    return context;
  }
}
