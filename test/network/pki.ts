// A small PKI, made by OpenSSL's own tools so that it shares no code with what it tests.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export const SERVER_NAME = 'server.test';
export const PKCS12_PASSWORD = 'open sesame';
export const POLICY_OID = '1.3.6.1.4.1.32473.1';

export interface Issued {
  cert: string;
  key: string;
  file: string;
}

const CONFIG = `
[ca]
default_ca = test
[test]
database = index.txt
new_certs_dir = .
rand_serial = yes
unique_subject = no
default_md = sha256
default_crl_days = 2
policy = any
copy_extensions = copy
[any]
commonName = supplied
[req]
distinguished_name = any
`;

export function createPki(folder: string) {
  const openssl = (command: string, ...more: string[]) =>
    execFileSync('openssl', [...command.split(' '), ...more], { cwd: folder, stdio: 'pipe' });
  const read = (name: string) => readFileSync(path.join(folder, name));
  writeFileSync(path.join(folder, 'ca.conf'), CONFIG);
  writeFileSync(path.join(folder, 'index.txt'), '');
  const signedBy = (issuer: string) => `ca -batch -config ca.conf -cert ${issuer}.pem -keyfile ${issuer}.key`;

  function issue(name: string, issuer: string | undefined, extensions: string[], isExpired = false): Issued {
    const request = `req -config ca.conf -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key -subj /CN=${name}`;
    const added = extensions.flatMap((extension) => ['-addext', extension]);
    const dates = isExpired
      ? '-startdate 20200101000000Z -enddate 20200201000000Z'
      : '-startdate 20200101000000Z -days 2';
    openssl(`${request} -out ${name}.csr`, ...added);
    const signer = issuer ? signedBy(issuer) : `ca -batch -config ca.conf -selfsign -keyfile ${name}.key`;
    openssl(`${signer} -notext ${dates} -in ${name}.csr -out ${name}.pem`);
    return {
      cert: String(read(`${name}.pem`)),
      key: String(read(`${name}.key`)),
      file: path.join(folder, `${name}.pem`),
    };
  }

  const authority = ['basicConstraints=critical,CA:TRUE'];
  const server = [`subjectAltName=DNS:${SERVER_NAME}`];
  const chained = (leaf: Issued, issuer: Issued) => ({ ...leaf, cert: leaf.cert + issuer.cert });
  const root = issue('root', undefined, authority);
  const stranger = issue('stranger', undefined, authority);
  const middle = issue('middle', 'root', authority);
  const revoked = issue('revoked', 'root', server);
  const servers = {
    good: chained(issue('good', 'middle', [...server, `certificatePolicies=${POLICY_OID}`]), middle),
    expired: issue('expired', 'root', server, true),
    misnamed: issue('misnamed', 'root', ['subjectAltName=DNS:other.test']),
    unknown: issue('unknown', 'stranger', server),
    unknownExpired: chained(issue('unknownExpired', 'stranger', server, true), stranger),
    // A certificate that may not sign others has signed this one.
    forged: chained(issue('forged', 'revoked', server, true), revoked),
    revoked,
  };
  const client = issue('client', 'root', ['extendedKeyUsage=clientAuth']);
  openssl(
    'pkcs12 -export -in client.pem -inkey client.key -certfile stranger.pem -out client.p12 -passout',
    `pass:${PKCS12_PASSWORD}`,
  );
  openssl(`${signedBy('root')} -revoke revoked.pem`);
  const crlOf = (issuer: string) => {
    openssl(`${signedBy(issuer)} -gencrl -out list.pem`);
    return openssl('crl -in list.pem -outform DER');
  };
  return {
    root,
    stranger,
    servers,
    client,
    pkcs12: read('client.p12'),
    crl: crlOf('root'),
    strangerCrl: crlOf('stranger'),
  };
}
