import { createSocket } from 'node:dgram';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { atoll, scratch, startRun } from '../harness/atoll';
import { buildGuest, expectChecksPass, runGuest } from '../harness/guests';
import { childNamed, childrenOf } from '../harness/processes';
import { PUBLISHED, serve } from './servers';

const notices = (lines: string[]) => lines.filter((line) => line.startsWith('[network]'));

it("carries traffic between a console's own sockets, on guest time and the same each run", async () => {
  const runs = await Promise.all([0, 1].map(() => runGuest('test/network/sockets.c')));
  runs.forEach(expectChecksPass);
  expect(runs[0]!.result.digest).toBe(runs[1]!.result.digest);
  expect(runs[0]!.result.unimplemented).toEqual([]);
});

it('resolves names, and follows nifm into flight mode', async () => {
  const run = await runGuest('test/network/names.c', { flags: ['--resolve', 'server.test=127.1.2.3'] });
  expectChecksPass(run);
  expect(notices(run.lines)).toEqual([
    '[network] refused absent.test: --resolve absent.test=IP or --net host resolves it',
  ]);
});

/** The TCP ports on which the children of a process listen. */
function portsOfChildren(pid: number): number[] {
  const others = childrenOf(pid).filter((child) => child !== childNamed(pid, 'sockets'));
  const files = others.flatMap((child) =>
    readdirSync(`/proc/${child}/fd`).map((fd) => readlinkSync(`/proc/${child}/fd/${fd}`)),
  );
  return readFileSync('/proc/net/tcp', 'utf8')
    .split('\n')
    .map((row) => row.trim().split(/\s+/))
    .filter((row) => row[3] === '0A' && files.includes(`socket:[${row[9]}]`))
    .map((row) => parseInt(row[1]!.split(':')[1]!, 16));
}

it("reaches the host's loopback but not Atoll's own ports, and publishes a port", async () => {
  const echo = await serve(createServer({ allowHalfOpen: true }, (socket) => socket.pipe(socket)));
  const datagrams = createSocket('udp4', (data, { port }) => datagrams.send(data, port, '127.0.0.1'));
  datagrams.bind(echo, '127.0.0.1');
  onTestFinished(() => void datagrams.close());
  const resetting = await serve(createServer((socket) => socket.once('data', () => socket.resetAndDestroy())));
  let flooded = 0;
  const flooding = await serve(
    createServer(function flood(socket) {
      socket.write(Buffer.alloc(1 << 20), (error) => error || (flooded++, flood(socket)));
    }),
  );

  const flags = ['--publish', '80:0', '--publish', `81:${echo}`, '--', ...[echo, resetting, flooding].map(String)];
  const started = startRun(await buildGuest('test/network/host.c'), { flags });
  const published = Number((await started.waitFor(PUBLISHED))[1]);
  const reserved = portsOfChildren(started.child.pid!);
  const client = connect({ host: '127.0.0.1', port: published, allowHalfOpen: true });
  const received = await buffer(client.end(Buffer.from(Uint16Array.from(reserved).buffer)));
  const run = await started.finished;

  expectChecksPass(run);
  expect(received.length).toBe(4 << 20);
  // A guest that reads nothing holds the sender back. Most of this is the host's own buffers.
  expect(flooded).toBeGreaterThan(0);
  expect(flooded).toBeLessThan(64);
  expect(run.result.reports).toMatchObject({ publishedPorts: { '80/tcp': published } });
  expect(reserved.length).toBeGreaterThanOrEqual(3);
  expect(notices(run.lines).slice(1)).toEqual([
    ...reserved.map((port, index) => `[network] refused 127.0.0.${index + 1}:${port}: that port is part of Atoll`),
    expect.stringMatching(/cannot publish 81\/tcp: .*EADDRINUSE/),
  ]);
});

it('has no connection with --net off', async () => {
  let connections = 0;
  const port = await serve(createServer(() => connections++));
  const run = await runGuest('test/network/offline.c', { flags: ['--net', 'off', '--', String(port)] });
  expectChecksPass(run);
  expect(connections).toBe(0);
  expect(notices(run.lines)).toEqual([
    expect.stringContaining(`refused 127.0.0.1:${port}: the console is offline; --net local`),
  ]);
});

it.each([
  [['--resolve', 'a.test=1.2.3'], 'IPv4 address'],
  [['--publish', '80:70000'], 'ports up to 65535'],
  [['--publish', '80', '--publish', '80:81'], 'port 80 twice'],
  [['--publish', '80', '--net', 'off'], '--net is off'],
  [['--ca', 'absent.pem'], 'cannot be read: no such file'],
  [['--ca', 'TEXT_FILE'], 'not a file of certificates'],
  [['--nats', 'http://127.0.0.1'], 'Give a URL'],
  [['--air', 'lobby'], '--air needs --nats'],
])('refuses %j', async (flags, complaint) => {
  const given = flags.map((flag) => flag.replace('TEXT_FILE', `${scratch({ 'a.pem': 'hello' })}/a.pem`));
  const { exitCode, stderr } = await atoll('run', await buildGuest('test/network/offline.c'), ...given);
  expect(stderr).toContain(complaint);
  expect(exitCode).toBe(2);
});
