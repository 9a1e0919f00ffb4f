// Finding the processes that accept gRPC streams, whichever side starts first.
import dns from 'node:dns';
import { PEER_TIMEOUT_MS, TooSlowError, type Bus } from './bus';
import { standaloneHost } from './membership';
import * as subjects from './subjects';
import type { Core } from './subjects';

/** The IPv4 address on which this process accepts streams. */
export async function ownAddress(): Promise<string> {
  const host = standaloneHost();
  return host ? (await dns.promises.lookup(host, 4)).address : '127.0.0.1';
}

export function advertise(bus: Bus, core: Core, address: string): void {
  bus.answer(subjects.lookUpCore(core), () => ({ address }));
  bus.publish(subjects.coreStarted(core), { address });
}

/** Asks the supervisor for a process. Where there is none, something else starts the processes. */
export async function requestLaunch(bus: Bus, name: string): Promise<void> {
  const response = await bus.ask(subjects.launch, { name });
  if (response?.error) throw new Error(`cannot launch ${name}: ${response.error}`);
}

export async function withinPeerTimeout<T>(promise: Promise<T>, complaint: string): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new TooSlowError(complaint)), PEER_TIMEOUT_MS);
  });
  return Promise.race([promise, expiry]).finally(() => clearTimeout(timer));
}

/** The address of a core, which is launched if it is not running. */
export async function locate(bus: Bus, core: Core): Promise<string> {
  let unsubscribe = (): void => undefined;
  const started = new Promise<string>((resolve) => {
    unsubscribe = bus.subscribe(subjects.coreStarted(core), ({ address }) => resolve(address));
  });
  try {
    const running = await bus.ask(subjects.lookUpCore(core), {});
    if (running) return running.address;
    await requestLaunch(bus, core);
    return await withinPeerTimeout(started, `${core} did not start`);
  } finally {
    unsubscribe();
  }
}
