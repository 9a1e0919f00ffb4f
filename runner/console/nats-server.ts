import path from 'node:path';
import { packageRoot } from '#mesh/installation';
import { ConsoleError } from '../errors';
import type { Processes } from './processes';

/** Debian installs nats-server in /usr/sbin, which an ordinary user's PATH lacks. */
export const NATS_SEARCH_PATH = `${process.env.PATH}:/usr/sbin:/usr/local/sbin`;

/** Starts a server on a free loopback port, and returns its URL. */
export function startNatsServer(processes: Processes, secret: string): Promise<string> {
  const command = ['nats-server', '--config', path.join(packageRoot, 'runner/console/nats.conf')];
  const child = processes.start('nats', command, { ATOLL_SECRET: secret, PATH: NATS_SEARCH_PATH }, true);
  return new Promise((resolve, reject) => {
    let log = '';
    child?.stderr?.on('data', function watch(text: string) {
      const address = /Listening for client connections on (\S+)\s/.exec((log += text))?.[1];
      if (!address) return;
      child.stderr?.off('data', watch);
      resolve(`nats://${address}`);
    });
    child?.on('close', () => {
      reject(new ConsoleError(`nats-server did not start (${log.trim().split('\n').at(-1)}); try "atoll doctor"`));
    });
  });
}
