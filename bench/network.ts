// Downloads over the loopback. The server times them, from its first byte to the client's answer, so start-up and
// the handshake do not count.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { Readable } from 'node:stream';
import { createServer as createTlsServer } from 'node:tls';
import { buildGuest } from '../deploy/build/guest.js';
import { createPki, type Issued } from '../test/network/pki';
import { inTurn, type Benchmark, type Figure } from './benchmark';
import { measure, measureAtoll, withFolder } from './measure';

const BLOCK = Buffer.alloc(1 << 20, 'atoll');
const BLOCK_COUNT = 512;
const SIZE = BLOCK.length * BLOCK_COUNT;

const NODE_CLIENT = `
  const [port, size, isSecure] = process.argv.slice(1).map(Number);
  const socket = require(isSecure ? 'tls' : 'net').connect({ host: '127.0.0.1', port, rejectUnauthorized: false });
  let left = size;
  socket.on('data', ({ length }) => (left -= length) || socket.end('x'));`;

/** In MB/s. */
async function serveOnce(
  identity: Issued | undefined,
  download: (args: string[]) => Promise<unknown>,
): Promise<number> {
  let answer: (seconds: number) => void;
  const answered = new Promise<number>((resolve) => (answer = resolve));
  const send = (socket: Socket): void => {
    const start = performance.now();
    socket.on('error', () => answer(NaN)).once('data', () => answer((performance.now() - start) / 1000));
    Readable.from(new Array<Buffer>(BLOCK_COUNT).fill(BLOCK)).pipe(socket, { end: false });
  };
  const server = identity ? createTlsServer(identity, send) : createServer(send);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await download([port, SIZE, identity ? 1 : 0].map(String)).finally(() => server.close());
  return SIZE / 1e6 / (await answered);
}

export const network: Benchmark = {
  name: 'network',
  run: (rounds) =>
    withFolder({}, async (folder) => {
      const guest = await buildGuest('bench/guests/download.c');
      const { root, servers } = createPki(folder);
      const compare = async (label: string, identity?: Issued): Promise<Figure> => {
        const [atoll, values] = await inTurn(
          rounds,
          () =>
            serveOnce(identity, (args) => measureAtoll(guest, ['--ca', root.file, '--timeout', '10m', '--', ...args])),
          () => serveOnce(identity, (args) => measure([process.execPath, '-e', NODE_CLIENT, ...args])),
        );
        return { label, unit: 'MB/s', atoll, peer: { name: 'Node', values } };
      };
      return [await compare('Download through bsd'), await compare('Download through ssl', servers.good)];
    }),
};
