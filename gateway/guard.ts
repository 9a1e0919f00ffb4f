// The gateway can run code and read files, and any web page can make a browser send requests to the loopback.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Refusal, Status } from './errors';

const LOOPBACK_HOST = /^(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i;

const HEADERS = {
  'content-security-policy': "default-src 'self'; img-src 'self' blob:; frame-ancestors 'none'; base-uri 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

function digestOf(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function checkToken(token: string, { headers, query }: FastifyRequest, reply: FastifyReply): void {
  // Cookies are shared by all ports of a host, so each gateway's has a name of its own.
  const cookieName = `atoll-${/:(\d+)$/.exec(headers.host ?? '')?.[1] ?? ''}`;
  const cookie = `${cookieName}=${digestOf(token).toString('hex')}`;
  const matches = (given: unknown, wanted: string): boolean =>
    typeof given === 'string' && timingSafeEqual(digestOf(given), digestOf(wanted));

  if (matches((query as { token?: unknown }).token, token)) {
    return void reply.header('set-cookie', `${cookie}; Path=/; HttpOnly; SameSite=Strict`);
  }
  if (matches(headers.authorization, `Bearer ${token}`)) return;
  if (headers.cookie?.split(/;\s*/).some((given) => matches(given, cookie))) return;
  throw new Refusal(Status.Unauthorized, 'the token is missing or wrong; use the whole address that atoll printed');
}

/** With a token, that stands in for the check of the Host, which may then be any name of the machine. */
export function guard(server: FastifyInstance, token: string | undefined): void {
  server.addHook('onRequest', async (request, reply) => {
    const { host = '', origin } = request.headers;
    void reply.headers(HEADERS);
    if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`) {
      throw new Refusal(Status.Forbidden, `the Origin ${origin} is not this gateway`);
    }
    if (token !== undefined) checkToken(token, request, reply);
    else if (!LOOPBACK_HOST.test(host)) throw new Refusal(Status.Forbidden, `the Host ${host} is not the loopback`);
  });
}
