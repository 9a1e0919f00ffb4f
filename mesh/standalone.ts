// A member that no runner has started, as in a container. It does for itself what a parent would: it says that it is
// there and why it fails, and ends when it is told to or hangs. Whatever started it must then start it again.
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { Bus, PEER_TIMEOUT_MS } from './bus';
import type { Membership } from './membership';
import * as subjects from './subjects';

const BEAT_EVERY_MS = 2000;

/** Counts waits and not time, so that a frozen container is not taken for a hung one. */
const WATCHDOG = `
  const { missed, limit, period, complaint } = require('node:worker_threads').workerData;
  while (Atomics.add(missed, 0, 1) < limit) Atomics.wait(missed, 1, 0, period);
  require('node:fs').writeSync(2, complaint);
  process.kill(process.pid, 'SIGKILL');
`;

function die(): void {
  process.kill(process.pid, 'SIGKILL');
}

/** Shows to a health check, and to a thread that would otherwise kill the process, that the event loop turns. */
function startHeart(name: string): void {
  const missed = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  const complaint = `${JSON.stringify({ name, msg: `${name} has stood still for ${PEER_TIMEOUT_MS / 1000} s` })}\n`;
  const workerData = { missed, limit: PEER_TIMEOUT_MS / BEAT_EVERY_MS, period: BEAT_EVERY_MS, complaint };
  new Worker(WATCHDOG, { eval: true, workerData, execArgv: [] }).unref();
  const file = process.env.ATOLL_HEARTBEAT_FILE;
  const beat = (): void => {
    Atomics.store(missed, 0, 0);
    if (file) writeFileSync(file, '');
  };
  beat();
  setInterval(beat, BEAT_EVERY_MS).unref();
}

export async function joinAlone(membership: Membership, name: string): Promise<Bus> {
  const bus = await Bus.connectOnceUp(membership, name);
  const own = { name, incarnation: randomUUID(), pid: process.pid, hostId: '' };
  const report = (failure = ''): void =>
    bus.publish(subjects.rollAnswer, { ...own, residentBytes: process.memoryUsage.rss(), failure });

  bus.subscribe(subjects.rollCall, ({ hostId }) => {
    own.hostId ||= hostId;
    // The host that it served has given the console up, and nobody knows in what state.
    if (hostId === own.hostId) report();
    else die();
  });
  bus.subscribe(subjects.dismissal, (dismissed) => dismissed.name === name && die());
  process.on('uncaughtExceptionMonitor', (error) => {
    report(error.stack ?? String(error));
    // This writes before it returns, and the process ends next.
    bus.flush().catch(() => undefined);
  });
  report();
  startHeart(name);
  return bus;
}
