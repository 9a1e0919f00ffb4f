import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import { BUILT_IN_NAMES } from '#horizon/sysmodules/ssl/authorities';
import { attempt, splitPem } from './import';

/** Where distributions keep the system's roots. */
const BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];

function readHostRoots(): readonly string[] {
  for (const file of [process.env.SSL_CERT_FILE, ...BUNDLES]) {
    const text = file && attempt(() => readFileSync(file, 'latin1'));
    if (text !== undefined && file) return splitPem(text);
  }
  return rootCertificates;
}

const simplified = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

function parseAll(pems: readonly string[]): X509Certificate[] {
  return pems.flatMap((pem) => attempt(() => new X509Certificate(pem)) ?? []);
}

/** The host's roots and those of --ca. Parsing them is slow, so each view is made when it is first needed. */
export class TrustStore {
  private hostRoots: readonly string[] | undefined;
  private parsed: X509Certificate[] | undefined;
  private byId: Map<number, Uint8Array> | undefined;

  constructor(private readonly added: readonly string[]) {}

  get pems(): string[] {
    return [...this.added, ...(this.hostRoots ??= readHostRoots())];
  }

  get certificates(): X509Certificate[] {
    return (this.parsed ??= parseAll(this.pems));
  }

  /**
   * The console's list of roots, by id, for programs that bring their own TLS. An id stands for the host's root of
   * that name. Those of --ca take the ids that are left over, Nintendo's first, since such programs ask for no others.
   */
  get builtIns(): Map<number, Uint8Array> {
    if (this.byId) return this.byId;
    const byName = new Map(
      this.certificates.flatMap(({ subject = '', raw }) =>
        [...subject.matchAll(/^(?:CN|OU)=(.*)$/gm)].map(([, name = '']) => [simplified(name), raw] as const),
      ),
    );
    const spare = parseAll(this.added);
    const entries = [...BUILT_IN_NAMES].map(
      ([id, name]) => [id, byName.get(simplified(name)) ?? spare.shift()?.raw] as const,
    );
    return (this.byId = new Map(entries.flatMap(([id, der]) => (der ? [[id, der]] : []))));
  }
}
