// `atoll farm serve`: NATS, the farm's streams in it, and the dashboard. Jobs never pass through this process.
import { MILLISECOND } from '#horizon/time';
import { FarmSettings } from '#proto/farm';
import { UsageError } from '../../errors';
import { GatewayProcess, type Address } from '../../hosting/gateway-process';
import { untilInterrupted } from '../../interrupt';
import { Terminal } from '../../run/terminal';
import { farmAddress, forgetSecrets, type FarmAddress } from '../address';
import { BUILD } from '../build.generated';
import type { AccessOptions } from '../options';
import { formatSize, GIB, MIB } from '../sizes';
import { Connection } from '../store/connection';
import { readSettings } from '../store/farm';
import { FARM_VERSION, layOut, SETTINGS, SETTINGS_KEY } from '../store/layout';
import { Queue } from '../store/queue';
import { Table } from '../store/table';
import { NatsProcess, type NatsOptions } from './nats-process';

/** Times are in nanoseconds. */
interface Options extends AccessOptions, NatsOptions, Address {
  nats?: string;
  replicas?: number;
  keep?: number;
  lease?: number;
  attempts?: number;
  maxUpload?: number;
}

const DEFAULTS = { keepMs: 14 * 24 * 3_600_000, leaseMs: 30_000, attempts: 4, maxUpload: GIB, replicas: 1 };
/** NATS's default, which the results of a job with eight consoles can nearly fill. */
const LEAST_PAYLOAD = MIB;
const LEAST_MS = 1000;
/** A cluster that has just started has yet to elect its leaders. */
const PATIENCE_MS = 15_000;

function milliseconds(flag: string, ns: number | undefined): number | undefined {
  if (ns !== undefined && ns < LEAST_MS * MILLISECOND) throw new UsageError(`${flag} is at least 1s`);
  return ns && Math.round(ns / MILLISECOND);
}

/** A flag that is not given keeps the farm's value, so that no restart expires anything by oversight. */
export async function setUpFarm(address: FarmAddress, wishes: Partial<FarmSettings>): Promise<FarmSettings> {
  const connection = await Connection.open(address, { patienceMs: 0 });
  try {
    const payload = connection.nats.info?.max_payload ?? LEAST_PAYLOAD;
    if (payload < LEAST_PAYLOAD) {
      const sizes = `${formatSize(payload)}, and a farm needs ${formatSize(LEAST_PAYLOAD)}`;
      throw new UsageError(`the max_payload of the NATS server at ${connection.place} is ${sizes}`);
    }
    const { limits } = await connection.persist(() => connection.manager.getAccountInfo(), PATIENCE_MS);
    connection.temper = { patienceMs: PATIENCE_MS };
    const given = Object.fromEntries(Object.entries(wishes).filter(([, value]) => value !== undefined));
    const earlier = await readSettings(connection);
    const settings = FarmSettings.create({
      ...(earlier ?? DEFAULTS),
      capacity: Math.max(0, limits.max_storage),
      ...given,
      version: FARM_VERSION,
      build: BUILD,
    });
    await layOut(connection, settings);
    await new Queue(connection, () => settings).applyLease();
    // Last, since this is what makes it a farm.
    await (await Table.open(connection, SETTINGS)).put(SETTINGS_KEY, settings);
    return settings;
  } finally {
    await connection.close();
  }
}

export async function serve(options: Options): Promise<void> {
  const { attempts, maxUpload, replicas } = options;
  const [keepMs, leaseMs] = [milliseconds('--keep', options.keep), milliseconds('--lease', options.lease)];
  // Also checks the files of a certificate for the farm's own server.
  const outside = farmAddress({ ...options, farm: options.nats ?? 'localhost' });
  const terminal = new Terminal();
  const own = options.nats === undefined ? new NatsProcess(options, (text) => terminal.note(text)) : undefined;
  forgetSecrets();
  const gateway = new GatewayProcess(options);
  const interrupted = untilInterrupted();
  try {
    await own?.start();
    const farm = own?.address ?? outside;
    const capacity = own?.capacity ?? options.capacity;
    await setUpFarm(farm, { keepMs, leaseMs, attempts, maxUpload, replicas, capacity });
    await gateway.start({ farm });
    if (own?.tokenFile) terminal.note(`workers and clients need ATOLL_FARM_TOKEN, which is in ${own.tokenFile}`);
    const url = own?.url ?? farm.servers.map((server) => `${farm.tls ? 'tls' : 'nats'}://${server}`).join(',');
    terminal.output(`farm ${url}\ndashboard ${gateway.url}\n`);
    await interrupted;
  } finally {
    await Promise.all([gateway.stop(), own?.stop()]);
  }
}
