// The farm's own NATS server, which is started again whenever it dies or runs out of disk.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statfsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { MAX_PORT } from '#horizon/sysmodules/sockets/address';
import { NATS_SEARCH_PATH } from '../../console/nats-server';
import { describeExit, Processes } from '../../console/processes';
import { ConsoleError, reasonOf, UsageError } from '../../errors';
import { NATS_PORT, type FarmAddress } from '../address';
import { formatSize, MIB } from '../sizes';
import { gather } from '../store/pack';

export interface NatsOptions {
  store?: string;
  listen?: string;
  capacity?: number;
  tlsCert?: string;
  tlsKey?: string;
}

/** JetStream counts its messages, and not their indexes and the deleted ones among them. */
const SHARE_OF_DISK = 0.8;
const LEAST_ROOM = 4 * MIB;
const RESTART_AFTER_MS = 1000;
/** Two servers on one store would ruin it, and NATS does not notice. */
const STORE_IN_USE = 75;
const READY = 'Server is ready';
/** After this the server runs on without JetStream. */
const OUT_OF_DISK = /JetStream out of .*resources/;
const EVERY_ADDRESS: Record<string, string> = { '0.0.0.0': '127.0.0.1', '[::]': '[::1]' };

function parseListen(text: string): { host: string; port: number } {
  const [, host, port] = /^(\[[\da-f:]+\]|[\w.-]+)(?::(\d{1,5}))?$/i.exec(text) ?? [];
  if (host === undefined || /^\d+$/.test(host) || Number(port) > MAX_PORT)
    throw new UsageError('give --listen an address and a port, as in 0.0.0.0:4222');
  return { host, port: Number(port ?? NATS_PORT) };
}

export class NatsProcess {
  readonly store: string;
  readonly capacity: number;
  /** Undefined if the token comes from the environment. */
  readonly tokenFile: string | undefined;
  private readonly token: string;
  private readonly listen: { host: string; port: number };
  private processes = new Processes();
  private isStopped = false;

  constructor(
    private readonly options: NatsOptions,
    private readonly note: (text: string) => void,
  ) {
    this.listen = parseListen(options.listen ?? '127.0.0.1');
    this.store = path.resolve(options.store ?? 'atoll-farm');
    const given = process.env.ATOLL_FARM_TOKEN?.trim();
    const tokenFile = path.join(this.store, 'token');
    this.tokenFile = given ? undefined : tokenFile;
    try {
      mkdirSync(this.store, { recursive: true, mode: 0o700 });
      if (!given && !existsSync(tokenFile)) writeFileSync(tokenFile, randomBytes(24).toString('hex'), { mode: 0o600 });
      this.token = given || readFileSync(tokenFile, 'utf8').trim();
      const used = [...gather(new Map(), '', this.store, 'skip').values()].reduce((sum, { size }) => sum + size, 0);
      this.capacity = options.capacity ?? used + Math.floor(SHARE_OF_DISK * this.room());
    } catch (error) {
      throw new UsageError(`cannot keep a farm in ${this.store}: ${reasonOf(error)}`);
    }
    if (!/^[\x21-\x7e]+$/.test(this.token) || /["\\]/.test(this.token))
      throw new UsageError("a farm's token is printable ASCII, without spaces, quotes and backslashes");
  }

  get url(): string {
    return `${this.options.tlsCert ? 'tls' : 'nats'}://${this.listen.host}:${this.listen.port}`;
  }

  get pid(): number | undefined {
    return this.processes.pids['nats-server'];
  }

  /** For the processes of this host. Its certificate names it as others see it, so they do not check that. */
  get address(): FarmAddress {
    const { host, port } = this.listen;
    const tls = this.options.tlsCert ? { rejectUnauthorized: false } : undefined;
    return { servers: [`${EVERY_ADDRESS[host] ?? host}:${port}`], token: this.token, tls };
  }

  /** Resolves when it is ready. */
  async start(): Promise<void> {
    if (this.room() < LEAST_ROOM)
      throw new ConsoleError(`the disk of ${this.store} is full; the farm needs ${formatSize(LEAST_ROOM)} free`);
    const processes = (this.processes = new Processes());
    const config = path.join(this.store, 'nats.conf');
    writeFileSync(config, this.config());
    await new Promise<void>((resolve, reject) => {
      let log = '';
      processes.onLog = (text) => {
        if (!(log += text).includes(READY)) return;
        this.listen.port = Number(/Listening for client connections on \S+:(\d+)/.exec(log)?.[1]);
        resolve();
      };
      processes.onExit = ({ code, lastWords }) => {
        if (code === STORE_IN_USE) return reject(new UsageError(`another farm is being served from ${this.store}`));
        const reason = lastWords
          .trim()
          .split('\n')
          .at(-1)
          ?.replace(/^.*\[FTL\] /, '');
        reject(new UsageError(`nats-server did not start: ${reason}`));
      };
      // In quotes, or NATS would read a token that starts with a digit as a number.
      const environment = { ATOLL_SECRET: `"${this.token}"`, PATH: NATS_SEARCH_PATH };
      const alone = ['flock', '--nonblock', '--no-fork', `--conflict-exit-code=${STORE_IN_USE}`, this.store];
      processes.start('nats-server', [...alone, 'nats-server', '--config', config], environment, true);
    });
    processes.onLog = (text) => {
      if (!OUT_OF_DISK.test(text)) return;
      processes.onLog = () => undefined;
      void this.restart(`the disk of ${this.store} is full`);
    };
    processes.onExit = (exit) => void this.restart(describeExit(exit));
  }

  /** In order, so that JetStream writes its indexes. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.terminate();
  }

  private async terminate(): Promise<void> {
    const { processes, pid } = this;
    if (pid === undefined || !processes.isRunning('nats-server')) return;
    await new Promise((resolve) => {
      processes.onExit = resolve;
      process.kill(pid, 'SIGINT');
    });
  }

  private async restart(cause: string): Promise<void> {
    this.note(`${cause}; NATS will be started again`);
    await this.terminate();
    for (let said = ''; ;) {
      await setTimeout(RESTART_AFTER_MS);
      if (this.isStopped) return;
      const error = await this.start().catch((failure: unknown) => reasonOf(failure));
      if (!error) return this.note('NATS is back');
      if (said !== error) this.note(`${(said = error)}; waiting`);
    }
  }

  private config(): string {
    const { host, port } = this.listen;
    const { tlsCert, tlsKey = '' } = this.options;
    const config = {
      host: host.replaceAll(/[[\]]/g, ''),
      port: port || -1,
      // Every worker answers one in this time, so that the jobs of one that is cut off stop going to it.
      ping_interval: '10s',
      jetstream: { store_dir: this.store, max_file_store: this.capacity },
      tls: tlsCert && { cert_file: path.resolve(tlsCert), key_file: path.resolve(tlsKey), timeout: 10 },
    };
    return [
      '# Written by "atoll farm serve" at every start.',
      ...Object.entries(config).flatMap(([key, value]) =>
        value ? `${key}: ${JSON.stringify(value, undefined, 2)}` : [],
      ),
      'authorization { token: $ATOLL_SECRET, timeout: 10 }\n',
    ].join('\n');
  }

  private room(): number {
    const { bavail, bsize } = statfsSync(this.store);
    return bavail * bsize;
  }
}
