import fastify from 'fastify';
import { expect, test } from 'vitest';
import { guard } from './guard';

function guarded(token?: string) {
  const server = fastify();
  guard(server, token);
  server.get('/', () => 'in');
  return (headers: Record<string, string>, url = '/') => server.inject({ url, headers });
}

test.each([
  [{ host: '127.0.0.1:80' }, 200],
  [{ host: '[::1]:80', origin: 'http://[::1]:80' }, 200],
  [{ host: 'localhost.example.test' }, 403],
  [{ host: '127.0.0.1.example.test' }, 403],
  [{ host: 'localhost:80', origin: 'http://localhost:81' }, 403],
  [{ host: 'localhost:80', origin: 'null' }, 403],
])('without a token, %o gets %i', async (headers, status) => {
  expect((await guarded()(headers)).statusCode).toBe(status);
});

test('a token comes in the URL, as a bearer, or as the cookie that the URL sets', async () => {
  const [get, host] = [guarded('secret'), 'console.test:80'];
  expect((await get({ host })).statusCode).toBe(401);
  expect((await get({ host: 'localhost' })).statusCode).toBe(401);
  expect((await get({ host }, '/?token=wrong')).statusCode).toBe(401);
  expect((await get({ host, cookie: 'atoll-80=wrong' })).statusCode).toBe(401);
  expect((await get({ host, authorization: 'Bearer secret' })).statusCode).toBe(200);
  const cookie = String((await get({ host }, '/?token=secret')).headers['set-cookie']).split(';')[0]!;
  expect((await get({ host, cookie })).statusCode).toBe(200);
  expect((await get({ host, cookie, origin: 'http://example.test' })).statusCode).toBe(403);
});
