// `atoll farm`. Its modules are loaded late, so that other commands do not pay for them.
import { Option, type Command } from 'commander';
import { accessOptions, patienceOption, submitOptions } from '../farm/options';
import { NETWORK_NAMES } from '../farm/network';
import { addressOptions } from '../hosting/gateway-process';
import { byteSize, duration, integer } from '../options/values';
import { DEFAULT_SUITE, filterOption, reportOptions } from './test';
import { jobsOption } from './venue';

const DAY_NS = duration('24h');

function option(flags: string, description: string, variable: string): Option {
  return new Option(flags, description).env(`ATOLL_FARM_${variable}`);
}

function keepTime(text: string): number {
  return /^[1-9]\d{0,3}d$/i.test(text) ? parseInt(text) * DAY_NS : duration(text);
}

function serveOptions(): Option[] {
  const ownServer = [
    option('--store <dir>', 'where NATS keeps the farm (default: atoll-farm)', 'STORE'),
    option('--listen <host:port>', 'where NATS listens (default: 127.0.0.1:4222)', 'LISTEN'),
  ];
  return [
    ...ownServer.map((one) => one.conflicts('nats')),
    option('--nats <url>', 'use this server or cluster, and start none', 'NATS'),
    option('--capacity <size>', "the most to store (default: most of the disk's room)", 'CAPACITY').argParser(byteSize),
    option('--replicas <n>', 'copies of everything, in a cluster (default: 1)', 'REPLICAS').argParser(integer(1, 5)),
    option('--keep <time>', 'how long results last, as in 36h or 30d (default: 14d)', 'KEEP').argParser(keepTime),
    option('--lease <time>', 'a silent worker loses its jobs after this (default: 30s)', 'LEASE').argParser(duration),
    option('--attempts <n>', 'set aside a job that loses this many workers (default: 4)', 'ATTEMPTS').argParser(
      integer(1, 100),
    ),
    option('--max-upload <size>', 'of a program, fixtures or a run folder (default: 1G)', 'MAX_UPLOAD').argParser(
      byteSize,
    ),
    ...accessOptions(),
    ...addressOptions(),
  ];
}

function workerOptions(): Option[] {
  return [
    jobsOption().env('ATOLL_FARM_JOBS'),
    option('--net <mode>', 'the most that a case may ask to reach', 'NET').choices(NETWORK_NAMES).default('off'),
    option('--name <name>', "what the farm calls this worker (default: the host's name)", 'WORKER_NAME'),
    option('--work <dir>', "where jobs run and programs are kept (default: the system's temporary folder)", 'WORK'),
  ];
}

export function addFarmCommand(atoll: Command): void {
  const farm = atoll.command('farm').description('spread suites and sweeps over many machines');
  const add = (usage: string, description: string, options: Option[]): Command =>
    options.reduce((command, one) => command.addOption(one), farm.command(usage).description(description));
  const addMember = (usage: string, description: string, options: Option[] = []): Command => {
    const address = new Option('--farm <url>', "the farm's NATS server").env('ATOLL_FARM').makeOptionMandatory();
    return add(usage, description, [address, ...accessOptions(), ...options]);
  };
  const client = (): Promise<typeof import('../farm/client/commands')> => import('../farm/client/commands');

  add('serve', "start a farm's NATS server and its dashboard", serveOptions()).action(async (options) =>
    (await import('../farm/server/serve')).serve(options),
  );
  addMember('worker', "do a farm's jobs until SIGTERM", workerOptions()).action(async (options) =>
    (await import('../farm/worker/work')).work(options),
  );
  addMember('submit', 'run a suite on a farm; Ctrl-C detaches', [
    ...reportOptions(),
    filterOption(),
    ...submitOptions(),
  ])
    .argument('[suite]', 'a YAML file', DEFAULT_SUITE)
    .option('--detach', "print the submission's id, and leave")
    .action(async (suite, options) => (await client()).submit(suite, options));
  addMember('attach <id>', "collect a submission's results, and write its reports", [
    ...reportOptions(),
    patienceOption(),
  ])
    .argument('[suite]', 'the YAML file, if it is not where it was')
    .action(async (id, suite, options) => (await client()).attach(id, suite, options));
  addMember('cancel <id>', "stop a submission's cases").action(async (id, options) =>
    (await client()).cancel(id, options),
  );
  addMember('status', 'list workers, queues, submissions and the jobs that were set aside')
    .option('--json', 'as JSON')
    .action(async (options) => (await import('../farm/status')).status(options));
  addMember('health', 'exit with 0 if the farm answers and can store')
    .option('--worker', 'and if a worker of this host is in it')
    .action(async (options) => (await import('../farm/status')).health(options));
}
