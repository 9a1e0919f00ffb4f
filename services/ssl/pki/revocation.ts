// OpenSSL would demand a list from every issuer in a chain. The console asks only the lists that it has been given.
import type { X509Certificate } from 'node:crypto';
import { SslResult } from '#horizon/results/ssl';
import { attempt, MAX_IMPORT_SIZE } from './import';
import { loadX509 } from './x509';

export interface RevocationList {
  revokes(certificate: X509Certificate): boolean;
}

const canonical = (serialNumber: string): string => serialNumber.toLowerCase().replace(/^0+/, '');

export async function readRevocationList(
  der: Uint8Array,
  knownIssuers: X509Certificate[],
  checksDates: boolean,
): Promise<RevocationList> {
  if (der.length === 0) throw SslResult.EmptyBuffer;
  if (der.length > MAX_IMPORT_SIZE) throw SslResult.InvalidCrl;
  const x509 = await loadX509();
  const parsed = attempt(() => {
    const crl = new x509.X509Crl(new Uint8Array(der));
    const serialNumbers = new Set(crl.entries.map(({ serialNumber }) => canonical(serialNumber)));
    const isCurrent = crl.thisUpdate <= new Date() && !(crl.nextUpdate && crl.nextUpdate < new Date());
    return { crl, serialNumbers, isCurrent, issuerName: crl.issuer };
  });
  if (!parsed || (checksDates && !parsed.isCurrent)) throw SslResult.InvalidCrl;
  const { crl, serialNumbers, issuerName } = parsed;

  let isIssuerKnown = false;
  for (const issuer of knownIssuers) {
    const candidate = attempt(() => new x509.X509Certificate(new Uint8Array(issuer.raw)));
    if (!candidate || attempt(() => candidate.subject) !== issuerName) continue;
    isIssuerKnown = true;
    if (!(await crl.verify({ publicKey: candidate.publicKey }).catch(() => false))) continue;
    return { revokes: (other) => other.checkIssued(issuer) && serialNumbers.has(canonical(other.serialNumber)) };
  }
  throw isIssuerKnown ? SslResult.BadCrlSignature : SslResult.UnknownCrlIssuer;
}
