import { X509Certificate } from 'node:crypto';
import { InvalidArgumentError, Option } from 'commander';
import { MAX_PORT, parseAddress } from '#horizon/sysmodules/sockets/address';
import { normalizeName } from '#horizon/sysmodules/sockets/host-name';
import { NetworkMode, type HostName, type PublishedPort } from '#proto/network';
import { reasonOf, UsageError } from '../errors';
import { readSmallFile } from '../small-file';
import type { OptionGroup } from './group';
import { repeated } from './values';

const MODES = { off: NetworkMode.OFF, local: NetworkMode.LOCAL, host: NetworkMode.HOST };
const DEFAULT_AIR = 'default';

interface Values {
  net?: keyof typeof MODES;
  resolve?: HostName[];
  publish?: PublishedPort[];
  ca?: string[][];
  nats?: string;
  air?: string;
}

function parseHostName(text: string): HostName {
  const [, given = '', address = ''] = /^([^=]*)=(.*)$/.exec(text) ?? [];
  const name = normalizeName(given);
  if (name === undefined || parseAddress(address) === undefined) {
    throw new InvalidArgumentError('Give a host name and an IPv4 address, as in example.org=127.0.0.1.');
  }
  return { name, address };
}

function parsePublishedPort(text: string): PublishedPort {
  const [, guest, hostAddress = '127.0.0.1', host = guest] = /^(\d+)(?::(?:([\d.]+):)?(\d+))?$/.exec(text) ?? [];
  const [guestPort, hostPort] = [Number(guest), Number(host)];
  if (!(guestPort > 0 && Math.max(guestPort, hostPort) <= MAX_PORT) || parseAddress(hostAddress) === undefined) {
    throw new InvalidArgumentError(`Give ports up to ${MAX_PORT}, as in 80, 80:8080 or 80:0.0.0.0:8080.`);
  }
  return { guestPort, hostAddress, hostPort };
}

/** The certificates of a PEM file, or the one of a DER file. */
function readAuthorities(file: string): string[] {
  let data: Buffer;
  try {
    data = readSmallFile(file);
  } catch (error) {
    throw new InvalidArgumentError(`It cannot be read: ${reasonOf(error)}.`);
  }
  try {
    const blocks = data.toString('latin1').match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g);
    return (blocks ?? [data]).map((block) => new X509Certificate(block).toString());
  } catch {
    throw new InvalidArgumentError('It is not a file of certificates, in PEM or DER.');
  }
}

function parseNatsUrl(text: string): string {
  const url = text.includes('://') ? text : `nats://${text}`;
  // The credentials are percent-encoded.
  if (!/^(nats|tls):\/\/([^%@/]|%[0-7][\da-f]|@)+\/?$/i.test(url) || !URL.canParse(url)) {
    throw new InvalidArgumentError('Give a URL, as in nats://127.0.0.1:4222.');
  }
  return url;
}

function parseAirName(name: string): string {
  if (!/^[\w-]{1,64}$/.test(name)) throw new InvalidArgumentError('Give up to 64 letters, digits, - and _.');
  return name;
}

export const networkOptions: OptionGroup<Values> = {
  options: () => [
    new Option('--net <mode>', "what the guest can reach (default: local, the host's loopback)").choices(
      Object.keys(MODES),
    ),
    new Option('--resolve <name=ip>', 'an address for a host name; repeatable').argParser(repeated(parseHostName)),
    new Option(
      '--publish <port[:host-port]>',
      "open a guest's port on the host; 0 takes a free one; repeatable",
    ).argParser(repeated(parsePublishedPort)),
    new Option('--ca <file>', "certificates to trust besides the host's; repeatable").argParser(
      repeated(readAuthorities),
    ),
    new Option('--nats <url>', 'a NATS server on which to meet other consoles over ldn').argParser(parseNatsUrl),
    new Option('--air <name>', `meet only the consoles that give this name (default: ${DEFAULT_AIR})`).argParser(
      parseAirName,
    ),
  ],
  apply({ net = 'local', resolve = [], publish = [], ca = [], nats, air }, { settings }) {
    if (net === 'off' && publish.length > 0) throw new UsageError('--publish needs a connection, and --net is off');
    if (air !== undefined && nats === undefined)
      throw new UsageError('--air needs --nats, the server that the consoles share');
    const twice = publish.find(
      ({ guestPort }, index) => publish.findIndex((other) => other.guestPort === guestPort) < index,
    );
    if (twice) throw new UsageError(`--publish names the guest's port ${twice.guestPort} twice`);
    settings.network = {
      mode: MODES[net],
      names: resolve,
      publishedPorts: publish,
      authorities: ca.flat(),
      air: nats === undefined ? undefined : { natsUrl: nats, name: air ?? DEFAULT_AIR },
    };
  },
};
