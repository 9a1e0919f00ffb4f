// A gateway on an address other than the loopback's, in a network namespace that has nothing else.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ATOLL, scratch } from '../harness/atoll';
import { buildGuest } from '../harness/guests';

const ADDRESS = '192.0.2.1';
const SET_UP = `ip link set lo up && ip address add ${ADDRESS}/32 dev lo && exec "$@"`;
const UPGRADE = ['connection: upgrade', 'upgrade: websocket', 'sec-websocket-version: 13'].concat(
  `sec-websocket-key: ${btoa('sixteen  letters')}`,
);

let up: ReturnType<typeof spawn>;
let url: URL;

/** Its standard output and error, whatever its exit code. */
async function inside(...command: string[]) {
  const entering = ['--target', String(up.pid), '--user', '--net', '--preserve-credentials'];
  const { stdout, stderr } = await promisify(execFile)('nsenter', [...entering, ...command]).catch((error) => error);
  return stdout + stderr;
}

function head(route: string, headers: string[] = [], ...flags: string[]) {
  const given = headers.flatMap((header) => ['--header', header]);
  return inside('curl', '--noproxy', '*', '-sS', '-o', '/dev/null', '-D', '-', ...given, ...flags, url.origin + route);
}

beforeAll(async () => {
  const command = ['sh', '-c', SET_UP, 'sh', process.execPath, ATOLL, 'up', '--host', ADDRESS];
  up = spawn('unshare', ['--map-root-user', '--net', ...command], {
    cwd: scratch(),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  url = new URL(String(await Promise.race([once(up.stdout!, 'data'), once(up, 'close')])));
});

afterAll(async () => {
  if (up.kill()) await once(up, 'close');
});

test('prints an address with a token, without which nothing answers', async () => {
  expect(url.href).toMatch(/^http:\/\/192\.0\.2\.1:\d+\/\?token=[\da-f]{48}$/);
  for (const route of ['/', '/api/state', '/metrics', '/healthz', '/openapi.json', '/?token=wrong']) {
    expect(await head(route)).toMatch(/^HTTP\/1.1 401/);
  }
  expect(await head('/api/state', ['host: localhost'])).toMatch(/^HTTP\/1.1 401/);
  expect(await head('/api/streams/state', UPGRADE)).toMatch(/^HTTP\/1.1 401/);
  expect(await head('/api/runs?name=a.nro', [], '--data', 'a')).toMatch(/^HTTP\/1.1 401/);
});

test("the address sets a cookie that opens the API and the streams, but not to another site's page", async () => {
  const cookie = /^set-(cookie: [^;]+)/m.exec(await head(`/${url.search}`))![1]!;
  expect(await head('/api/state', [cookie])).toMatch(/^HTTP\/1.1 200/);
  const stream = (origin: string) => head('/api/streams/state', [cookie, `origin: ${origin}`, ...UPGRADE], '-m', '1');
  await expect.poll(() => stream(url.origin), { timeout: 60_000 }).toMatch(/^HTTP\/1.1 101/);
  expect(await stream('http://example.test')).toMatch(/^HTTP\/1.1 403/);
});

test('atoll run --console takes the address, and says when it lacks the token', async () => {
  const counter = await buildGuest('examples/counter/counter.c');
  const flags = ['--out', `${scratch()}/run`, '--until', 'count 0', '--timeout', '150s'];
  const runAt = (address: string) => inside(process.execPath, ATOLL, 'run', counter, ...flags, '--console', address);
  expect(await runAt(url.origin)).toContain('the token is missing or wrong');
  expect(await runAt(url.href)).toMatch(/^count 0/m);
});
