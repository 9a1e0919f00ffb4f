import { createServer } from 'node:net';
import { createServer as createTlsServer, type TlsOptions } from 'node:tls';
import { expect, it } from 'vitest';
import { scratch } from '../harness/atoll';
import { expectChecksPass, runGuest } from '../harness/guests';
import { createPki } from './pki';
import { serve } from './servers';

it('verifies servers, presents clients, negotiates and carries data', async () => {
  const { root, stranger, servers, pkcs12, crl, strangerCrl } = createPki(scratch());
  const exported: string[] = [];
  const greeting = (options: TlsOptions) =>
    createTlsServer({ ALPNProtocols: ['h2'], ...options }, (socket) => {
      exported.push(`exported ${socket.exportKeyingMaterial(8, 'EXPERIMENTAL', undefined!).toString('hex')}`);
      const client = socket.getPeerCertificate().subject?.CN ?? [];
      socket.write(socket.isSessionReused() ? 'resumed' : [socket.servername, 'new', client].flat().join(' '));
      socket
        .on('error', () => undefined)
        .on('data', (data) => (data.includes('quit') ? socket.end() : socket.write(data)));
    });
  const files = [stranger.cert, servers.unknown.cert, pkcs12, crl, strangerCrl]
    .map((file) => Buffer.from(file))
    .flatMap((file) => [Buffer.from(Uint32Array.of(file.length).buffer), file]);

  // In the order of the enum in tls.c.
  const ports = await Promise.all(
    [
      createServer((socket) => socket.end(Buffer.concat(files))),
      ...Object.values(servers).map(greeting),
      greeting({ ...servers.good, requestCert: true, rejectUnauthorized: false }),
      createServer((socket) => socket.write('HTTP/1.1 400 Bad Request\r\n\r\n')),
      createServer(),
      greeting({ ...servers.good, maxVersion: 'TLSv1.2' }),
    ].map(serve),
  );
  const run = await runGuest('test/network/tls.c', { flags: ['--ca', root.file, '--', ...ports.map(String)] });
  expectChecksPass(run);
  expect(exported).toContain(run.lines.find((line) => line.startsWith('exported')));
});
