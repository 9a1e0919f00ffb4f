// Starts the gateway as a process of its own, and starts it again on the same port if it dies.
import { randomBytes } from 'node:crypto';
import { isIPv6 } from 'node:net';
import path from 'node:path';
import { Option } from 'commander';
import { MAX_PORT } from '#horizon/sysmodules/sockets/address';
import { packageRoot } from '#mesh/installation';
import { membershipEnvironment, type Membership } from '#mesh/membership';
import { LAUNCHER } from '../console/children';
import { describeExit, Processes } from '../console/processes';
import { ConsoleError, ExitCode, UsageError } from '../errors';
import { integer } from '../options/values';
import { GATEWAY_SETTINGS, LISTENING, type GatewaySettings } from './gateway-settings';

export interface Address {
  host: string;
  port: number;
}

/** What a gateway shows. */
export interface Subject {
  membership?: Membership;
  runFolder?: string | undefined;
  farm?: GatewaySettings['farm'];
}

export const ANY_LOOPBACK_PORT: Address = { host: '127.0.0.1', port: 0 };
const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/;

export function addressOptions(): Option[] {
  return [
    new Option('--host <address>', 'listen here; any but the loopback demands a token').default(ANY_LOOPBACK_PORT.host),
    new Option('--port <number>', 'listen on this port; 0 picks one').argParser(integer(0, MAX_PORT)).default(0),
  ];
}

export class GatewayProcess {
  private processes = new Processes();
  private readonly address: Address;
  private readonly token: string | undefined;

  constructor({ host, port }: Address) {
    this.address = { host, port };
    this.token = process.env.ATOLL_TOKEN || (LOOPBACK.test(host) ? undefined : randomBytes(24).toString('hex'));
  }

  get url(): string {
    const { host, port } = this.address;
    const query = this.token ? `?token=${encodeURIComponent(this.token)}` : '';
    return `http://${isIPv6(host) ? `[${host}]` : host}:${port}/${query}`;
  }

  /** Resolves when it listens. */
  async start(subject: Subject): Promise<void> {
    const { membership, runFolder, farm } = subject;
    const processes = (this.processes = new Processes());
    const settings: GatewaySettings = {
      ...this.address,
      token: this.token,
      runFolder,
      farm,
      hasConsole: Boolean(membership),
    };
    await new Promise<void>((resolve, reject) => {
      let log = '';
      processes.onLog = (text) => {
        const port = new RegExp(`${LISTENING} (\\d+)\n`).exec((log += text))?.[1];
        if (!port) return;
        this.address.port = Number(port);
        resolve();
      };
      processes.onExit = (exit) => {
        const reason = exit.lastWords.trim();
        reject(
          exit.code === ExitCode.Usage ? new UsageError(reason) : new ConsoleError(`${describeExit(exit)}: ${reason}`),
        );
      };
      processes.start(
        'gateway',
        [process.execPath, LAUNCHER, path.join(packageRoot, 'dist/gateway.cjs')],
        {
          ...(membership && membershipEnvironment(membership)),
          [GATEWAY_SETTINGS]: JSON.stringify(settings),
          NODE_EXTRA_CA_CERTS: undefined,
        },
        true,
      );
    });
    processes.onLog = (text) => process.stderr.write(text);
    processes.onExit = (exit) => {
      console.error(`atoll: ${describeExit(exit)}; starting it again`);
      this.start(subject).catch((error: Error) => console.error(`atoll: ${error.message}`));
    };
  }

  stop(): Promise<void> {
    return this.processes.stopAll();
  }
}
