// Reading what a guest imports. OpenSSL's complaints become the console's results.
import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { SslResult } from '#horizon/results/ssl';
import { CertificateFormat } from '#horizon/sysmodules/ssl/types';

/** Room for a whole bundle of roots. */
export const MAX_IMPORT_SIZE = 0x80000;
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g;

/** What a client presents. Empty, it presents nothing. */
export type Identity = Pick<SecureContextOptions, 'pfx' | 'passphrase' | 'cert' | 'key'>;

export function splitPem(text: string): string[] {
  return text.match(PEM_CERTIFICATE) ?? [];
}

/** Undefined if OpenSSL refuses. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function checked(data: Uint8Array): Buffer {
  if (data.length === 0) throw SslResult.EmptyBuffer;
  if (data.length > MAX_IMPORT_SIZE) throw SslResult.InvalidCertificate;
  return Buffer.from(data);
}

/** Takes certificates that follow each other; zeros after the last are padding. */
function splitDer(data: Buffer): X509Certificate[] {
  const certificates: X509Certificate[] = [];
  for (let rest = data; rest[0];) {
    const certificate = new X509Certificate(rest);
    if (!certificate.raw.equals(rest.subarray(0, certificate.raw.length))) return [];
    certificates.push(certificate);
    rest = rest.subarray(certificate.raw.length);
  }
  return certificates;
}

export function readCertificates(data: Uint8Array, format: number): X509Certificate[] {
  if (format !== CertificateFormat.Pem && format !== CertificateFormat.Der) throw SslResult.InvalidCertificateFormat;
  const buffer = checked(data);
  const certificates = attempt(() =>
    format === CertificateFormat.Der
      ? splitDer(buffer)
      : splitPem(buffer.toString('latin1')).map((pem) => new X509Certificate(pem)),
  );
  if (!certificates?.length) throw SslResult.InvalidCertificate;
  return certificates;
}

function usable(identity: Identity): Identity {
  if (!attempt(() => createSecureContext({ ...identity, ca: [] }))) throw SslResult.InvalidCertificate;
  return identity;
}

export function readPkcs12(data: Uint8Array, passphrase: string): Identity {
  return usable({ pfx: checked(data), passphrase });
}

function readKey(key: Buffer, format: number): KeyObject | undefined {
  // Without a passphrase, OpenSSL might ask for one on the terminal.
  if (format === CertificateFormat.Pem) return attempt(() => createPrivateKey({ key, passphrase: '' }));
  return (['pkcs8', 'pkcs1', 'sec1'] as const)
    .map((type) => attempt(() => createPrivateKey({ key, format: 'der', type, passphrase: '' })))
    .find(Boolean);
}

export function readIdentity(certificate: Uint8Array, key: Uint8Array, format: number): Identity {
  const chain = readCertificates(certificate, format);
  const privateKey = readKey(checked(key), format);
  if (!privateKey || !attempt(() => chain[0]?.checkPrivateKey(privateKey))) throw SslResult.InvalidCertificate;
  return usable({ cert: chain.join('\n'), key: privateKey.export({ format: 'pem', type: 'pkcs8' }) });
}
