// A farm on the loopback for one benchmark, with a client inside this process.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { Collector } from '../../runner/farm/client/collect';
import { describeSubmission } from '../../runner/farm/client/describe';
import { enqueue, propose } from '../../runner/farm/client/submit';
import { NatsProcess } from '../../runner/farm/server/nats-process';
import { setUpFarm } from '../../runner/farm/server/serve';
import { Farm } from '../../runner/farm/store/farm';
import type { Venue } from '../../runner/run/venue';
import { ATOLL, withFolder } from '../measure';
import { cpuSecondsOfTree } from '../process-tree';

const PATIENCE = { patienceMs: 60_000 };

export class Rig {
  private constructor(
    readonly folder: string,
    readonly server: NatsProcess,
    readonly farm: Farm,
  ) {}

  static use<T>(work: (rig: Rig) => Promise<T>): Promise<T> {
    return withFolder({}, async (folder) => {
      const server = new NatsProcess({ store: path.join(folder, 'store'), listen: '127.0.0.1:0' }, console.error);
      try {
        await server.start();
        await setUpFarm(server.address, {});
        const farm = await Farm.open(server.address, PATIENCE);
        return await work(new Rig(folder, server, farm)).finally(() => farm.close());
      } finally {
        await server.stop();
      }
    });
  }

  get url(): string {
    return `nats://${this.server.address.token}@${this.server.address.servers[0]}`;
  }

  connect(): Promise<Farm> {
    return Farm.open(this.server.address, PATIENCE);
  }

  /** With a real worker, which has one console. */
  async withWorker<T>(work: () => Promise<T>): Promise<T> {
    const flags = ['--farm', this.url, '--jobs', '1', '--work', this.folder];
    const worker = spawn('setpriv', ['--pdeathsig', 'KILL', ...ATOLL, 'farm', 'worker', ...flags], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const closed = once(worker, 'close');
    await Promise.race([once(worker.stdout, 'data'), closed]);
    if (worker.exitCode !== null) throw new Error('the worker did not join');
    return work().finally(() => (worker.kill(), closed));
  }

  /** What `atoll test --farm` does between reading the suite and judging it. The cache is asked, as by default. */
  readonly run: Venue['run'] = async (assignments, judge) => {
    const described = describeSubmission({ file: 'bench' }, { label: '' });
    const order = await propose(this.farm, described, assignments);
    await enqueue(this.farm, order, true);
    await new Collector(this.farm, order, assignments, judge).collect(new AbortController().signal);
  };

  serverProcessorMs(): number {
    return 1000 * cpuSecondsOfTree(this.server.pid ?? NaN);
  }
}
