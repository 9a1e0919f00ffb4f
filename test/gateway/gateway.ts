// Starts a command that serves the dashboard, and talks to its API.
import { once } from 'node:events';
import { expect } from 'vitest';
import type { State } from '../../gateway/schemas';
import { startAtoll } from '../harness/atoll';

/** Only a hang reaches it. */
export const PATIENCE = { timeout: 90_000, interval: 100 };

export function clientOf(address: string) {
  async function send(method: string, route: string, body?: object) {
    const isProgram = body instanceof Uint8Array;
    const response = await fetch(new URL(route, address), {
      method,
      headers: body && { 'content-type': isProgram ? 'application/octet-stream' : 'application/json' },
      body: isProgram ? body : JSON.stringify(body),
    });
    return { status: response.status, ...(await response.json()) };
  }
  const get = (route: string) => send('GET', route);
  const state = (): Promise<State> => get('/api/state');
  return {
    address,
    send,
    get,
    state,
    run: async () => (await state()).run!,
    async post(route: string, body?: object) {
      const answer = await send('POST', route, body);
      expect(answer).toMatchObject({ status: 200 });
      return answer;
    },
  };
}

export async function serve(...args: string[]) {
  const started = startAtoll(args);
  const [address] = await started.waitFor(/http:\S+(?=\n)/);
  const stop = () => {
    started.child.kill('SIGTERM');
    return started.finished;
  };
  return { ...clientOf(address!), pid: started.child.pid!, stop };
}

export type Served = Awaited<ReturnType<typeof serve>>;

/** For `atoll run --dashboard`, which prints it on standard error. */
export async function dashboardOf({ child }: Pick<ReturnType<typeof startAtoll>, 'child'>) {
  const [text] = await once(child.stderr, 'data');
  expect(text).toContain('the dashboard is at');
  return clientOf(/http:\S+/.exec(text)![0]);
}
