// `atoll farm worker`.
import { hostname, tmpdir } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { onInterrupt } from '../../interrupt';
import { Terminal } from '../../run/terminal';
import { farmAddress, forgetSecrets, type FarmAddress } from '../address';
import { BUILD } from '../build.generated';
import { networkMode } from '../network';
import type { AccessOptions } from '../options';
import { Farm } from '../store/farm';
import { FarmTrouble } from '../store/trouble';
import { Worker } from './worker';
import { Workshop } from './workshop';

interface Options extends AccessOptions {
  jobs: number;
  net: string;
  name?: string;
  work?: string;
}

const RETRY_AFTER_MS = 1000;

/** A worker may start before its farm does. Undefined on the signal. */
async function join(
  address: FarmAddress,
  note: (text: string) => void,
  signal: AbortSignal,
): Promise<Farm | undefined> {
  for (let said = ''; !signal.aborted; await setTimeout(RETRY_AFTER_MS)) {
    try {
      return await Farm.open(address, { patienceMs: Infinity, note });
    } catch (error) {
      if (!(error instanceof FarmTrouble)) throw error;
      if (said !== error.message) note(`${(said = error.message)}; waiting`);
    }
  }
  return undefined;
}

export async function work(options: Options): Promise<void> {
  const address = farmAddress(options);
  forgetSecrets();
  const terminal = new Terminal();
  const note = (text: string): void => terminal.note(text);
  const post = { name: options.name ?? hostname(), build: BUILD, slots: options.jobs, net: networkMode(options.net) };
  const leaving = new AbortController();
  onInterrupt((cause) => {
    note(`${cause}; finishing the jobs in hand, unless it comes again`);
    leaving.abort();
  });

  const workshop = new Workshop(options.work ?? tmpdir(), post.net);
  let farm: Farm | undefined;
  try {
    farm = await join(address, note, leaving.signal);
    if (!farm) return;
    const { build } = farm.settings;
    if (build !== BUILD)
      note(`the farm was set up by Atoll ${build}; this is ${BUILD}, and gets only jobs from clients of that build`);
    await workshop.warmUp(post.slots);
    const worker = new Worker(farm, post, workshop);
    leaving.signal.addEventListener('abort', () => worker.drain());
    if (!leaving.signal.aborted) await worker.run(() => console.log(`${post.name} has joined as Atoll ${BUILD}`));
  } finally {
    await Promise.all([workshop.close(), farm?.close()]);
  }
}
