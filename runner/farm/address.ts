// Where a farm is, and how to get in.
import { readFileSync } from 'node:fs';
import { reasonOf, UsageError } from '../errors';
import type { AccessOptions } from './options';

/** Plain data, so that it can travel to the gateway. Files are there by their text. */
export interface FarmAddress {
  /** Each as host:port. */
  servers: string[];
  token?: string | undefined;
  user?: string | undefined;
  pass?: string | undefined;
  creds?: string | undefined;
  tls?: { ca?: string; cert?: string; key?: string; rejectUnauthorized?: boolean } | undefined;
}

export const NATS_PORT = 4222;
const SECRET_VARIABLES = ['ATOLL_FARM', 'ATOLL_FARM_NATS', 'ATOLL_FARM_TOKEN', 'ATOLL_FARM_PASSWORD'];

function readText(flag: string, file: string | undefined): string | undefined {
  try {
    return file === undefined ? undefined : readFileSync(file, 'utf8');
  } catch (error) {
    throw new UsageError(`cannot read ${flag} ${file}: ${reasonOf(error)}`);
  }
}

/** The text may hold a secret, so no message repeats it. */
function parseUrl(text: string): { server: string; isTls: boolean; user: string; pass: string } {
  try {
    const { protocol, hostname, port, username, password } = new URL(text.includes('://') ? text : `nats://${text}`);
    if (hostname && ['nats:', 'tls:'].includes(protocol)) {
      const [user, pass] = [decodeURIComponent(username), decodeURIComponent(password)];
      return { server: `${hostname}:${port || NATS_PORT}`, isTls: protocol === 'tls:', user, pass };
    }
  } catch {
    // Explained below.
  }
  throw new UsageError("a farm's address is that of its NATS server, as in nats://farm.example:4222 or tls://...");
}

/** `farm` is a URL, or several with commas between. Credentials in it come before those of the environment. */
export function farmAddress({ farm = '', creds, tlsCa, tlsCert, tlsKey }: AccessOptions): FarmAddress {
  const urls = farm.split(',').map((text) => parseUrl(text.trim()));
  if ((tlsCert === undefined) !== (tlsKey === undefined)) throw new UsageError('--tls-cert and --tls-key go together');
  const { ATOLL_FARM_TOKEN, ATOLL_FARM_USER = '', ATOLL_FARM_PASSWORD = '' } = process.env;
  const { user, pass } = urls.find((url) => url.user) ?? {
    user: ATOLL_FARM_USER || ATOLL_FARM_TOKEN?.trim(),
    pass: ATOLL_FARM_USER && ATOLL_FARM_PASSWORD,
  };
  const tls = {
    ca: readText('--tls-ca', tlsCa),
    cert: readText('--tls-cert', tlsCert),
    key: readText('--tls-key', tlsKey),
  };
  return {
    servers: urls.map(({ server }) => server),
    ...(pass ? { user, pass } : { token: user }),
    creds: readText('--creds', creds),
    tls: urls.some(({ isTls }) => isTls) || (tlsCa ?? tlsCert) !== undefined ? tls : undefined,
  };
}

/** The processes that run guests inherit this one's environment, and have no business on the farm. */
export function forgetSecrets(): void {
  for (const name of SECRET_VARIABLES) Reflect.deleteProperty(process.env, name);
}
