// Each of the console's verify options is a check of its own, and every failed one is reported.
import type { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import type { Result } from '#horizon/result';
import { SslResult } from '#horizon/results/ssl';
import { VerifyOption } from '#horizon/sysmodules/ssl/types';
import { attempt } from './import';
import type { RevocationList } from './revocation';
import { loadX509 } from './x509';

const DATE_ERRORS = ['CERT_HAS_EXPIRED', 'CERT_NOT_YET_VALID'];
const ISSUER_ERRORS = [
  'UNABLE_TO_GET_ISSUER_CERT',
  'UNABLE_TO_GET_ISSUER_CERT_LOCALLY',
  'UNABLE_TO_VERIFY_LEAF_SIGNATURE',
  'DEPTH_ZERO_SELF_SIGNED_CERT',
  'SELF_SIGNED_CERT_IN_CHAIN',
];

/** What a server proved in its handshake. */
export interface Credentials {
  /** From the server's own certificate upwards. */
  chain: X509Certificate[];
  /** The last of OpenSSL's objections to the chain. */
  objection: string | undefined;
}

export interface Demands {
  options: number;
  hostName: string;
  imported: X509Certificate[];
  /** A function, since parsing them is slow and seldom needed. */
  roots: () => X509Certificate[];
  /** Whether the client's identity came as PKCS #12, whose further certificates Node trusts. */
  hasBundledIssuers: boolean;
  revocationLists: RevocationList[];
  policyOids: ReadonlySet<string>;
}

/** Whether signatures lead from the first certificate to one of the anchors. */
function reachesAnchor([certificate, ...issuers]: X509Certificate[], anchors: X509Certificate[]): boolean {
  if (!certificate) return false;
  if (anchors.some(({ raw }) => raw.equals(certificate.raw))) return true;
  const [issuer] = issuers;
  const isSigned = issuer?.ca && certificate.checkIssued(issuer) && attempt(() => certificate.verify(issuer.publicKey));
  return Boolean(isSigned) && reachesAnchor(issuers, anchors);
}

/**
 * OpenSSL's verdict stands, but for three cases. A date error may hide an earlier one, and is DateCheck's business
 * anyway. The console trusts an imported certificate even if it is no root. And the issuers of a client are no
 * authority on servers.
 */
function checkTrust({ chain, objection }: Credentials, demands: Demands): Result | undefined {
  const { imported, roots, hasBundledIssuers } = demands;
  if (objection === undefined) {
    return !hasBundledIssuers || reachesAnchor(chain, [...imported, ...roots()])
      ? undefined
      : SslResult.UnknownAuthority;
  }
  const isAboutDates = DATE_ERRORS.includes(objection);
  if (!isAboutDates && !ISSUER_ERRORS.includes(objection)) return SslResult.BadCertificate;
  return reachesAnchor(chain, isAboutDates ? [...imported, ...roots()] : imported)
    ? undefined
    : SslResult.UnknownAuthority;
}

function isCurrent({ validFrom, validTo }: X509Certificate): boolean {
  return Date.parse(validFrom) <= Date.now() && Date.now() <= Date.parse(validTo);
}

async function checkPolicy(leaf: X509Certificate, trusted: ReadonlySet<string>): Promise<Result | undefined> {
  const x509 = await loadX509();
  const parse = () => new x509.X509Certificate(new Uint8Array(leaf.raw)).getExtension(x509.CertificatePolicyExtension);
  const policies = attempt(parse)?.policies;
  if (!policies) return SslResult.NoPolicyExtension;
  return policies.some((oid) => trusted.has(oid)) ? undefined : SslResult.UntrustedPolicy;
}

/** Dates are judged by the host's clock, since the server is in the host's world. */
export async function verify(credentials: Credentials, demands: Demands): Promise<Result[]> {
  const { chain } = credentials;
  const { options, hostName, revocationLists, policyOids } = demands;
  const [leaf] = chain;
  if (!leaf) return options === 0 ? [] : [SslResult.NoCertificate];
  const isRevoked = () => chain.some((certificate) => revocationLists.some((list) => list.revokes(certificate)));
  const isNamed = () => attempt(() => (isIP(hostName) ? leaf.checkIP(hostName) : leaf.checkHost(hostName)));
  const wants = (option: number): boolean => (options & option) !== 0;
  const failures = [
    wants(VerifyOption.PeerCa) && checkTrust(credentials, demands),
    wants(VerifyOption.PeerCa) && isRevoked() && SslResult.RevokedCertificate,
    wants(VerifyOption.DateCheck) && !chain.every(isCurrent) && SslResult.ExpiredCertificate,
    wants(VerifyOption.HostName) && !isNamed() && SslResult.WrongHostName,
    wants(VerifyOption.EvCertPartial | VerifyOption.EvPolicyOid) && (await checkPolicy(leaf, policyOids)),
    wants(VerifyOption.EvCertFingerprint) && SslResult.UnknownEvFingerprint,
  ];
  return failures.filter((failure) => typeof failure === 'object');
}
