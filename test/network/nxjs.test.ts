// nx.js is a client that shares nothing with Atoll: libnx's sockets and resolver, and mbedTLS on ssl's roots.
import { execFile } from 'node:child_process';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { scratch } from '../harness/atoll';
import { startEvaluating } from '../harness/guests';
import { createPki } from './pki';
import { PUBLISHED, serve } from './servers';

it('fetches over HTTP and HTTPS by name, and serves a published port to curl', async () => {
  const { root, servers } = createPki(scratch());
  const page: RequestListener = ({ url, headers }, response) => response.end(`${headers.host?.split(':')[0]}${url}`);
  const [plain, secure, untrusted] = await Promise.all(
    [createServer(page), createSecureServer(servers.good, page), createSecureServer(servers.unknown, page)].map(serve),
  );
  const started = startEvaluating(
    `
    const get = (url) => fetch(url).then((response) => response.text(), (error) => 'failed: ' + error.message);
    const pages = [
      await get('http://server.test:${plain}/plain'),
      await get('https://server.test:${secure}/secure'),
      await get('https://server.test:${untrusted}/'),
      await get('http://absent.test/'),
    ];
    const { socket } = await new Promise((accept) => Switch.listen({ port: 80, accept }));
    const request = new TextDecoder().decode((await socket.readable.getReader().read()).value);
    const body = request.split(' ')[1];
    const response = 'HTTP/1.1 200 OK\\r\\nContent-Length: ' + body.length + '\\r\\n\\r\\n' + body;
    await socket.writable.getWriter().write(new TextEncoder().encode(response));
    return { pages, address: Switch.networkInfo().ip };`,
    { flags: ['--resolve', 'server.test=127.0.0.1', '--ca', root.file, '--publish', '80:0'] },
  );
  const [, port] = await started.waitFor(PUBLISHED);
  const { stdout } = await promisify(execFile)('curl', [
    '-q',
    '-sS',
    '--noproxy',
    '*',
    `http://127.0.0.1:${port}/from-curl`,
  ]);
  const { value, result } = await started.finished;

  expect(stdout).toBe('/from-curl');
  expect(value).toEqual({
    pages: [
      'server.test/plain',
      'server.test/secure',
      expect.stringMatching(/^failed: .*[Cc]ertificate/),
      'failed: No address associated with hostname',
    ],
    address: '192.0.2.2',
  });
  expect(result.unimplemented).toEqual([]);
});
