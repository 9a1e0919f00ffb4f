// Runs programs through a gateway that shares no folder with the test.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, vi } from 'vitest';
import type { State } from '../../gateway/schemas';
import { PATIENCE } from '../gateway/gateway';

export function gatewayAt(port: number, token: string, patience = PATIENCE) {
  const request = (route: string, body?: Buffer) =>
    fetch(`http://127.0.0.1:${port}${route}`, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/octet-stream' },
      body,
    });
  const state = async () => (await (await request('/api/state')).json()) as State;
  const processes = async () => (await state().catch(() => undefined))?.processes ?? [];
  const running = async () => (await processes()).filter((at) => at.state === 'running').map(({ name }) => name);
  const output = async () => (await request('/api/files/guest.log')).text();
  const upload = (app: string, flags: string[] = []) => {
    const query = new URLSearchParams([['name', path.basename(app)], ...flags.map((flag) => ['flag', flag])]);
    return request(`/api/runs?${query}`, readFileSync(app));
  };
  const start = async (app: string, flags?: string[]) => {
    const response = await upload(app, flags);
    expect(response.status, await response.text()).toBe(200);
  };
  const finish = async () => {
    await expect.poll(async () => (await state()).run?.ending, patience).toBeDefined();
    const result = await (await request('/api/files/result.json')).json();
    return { result, lines: (await output()).split('\n').slice(0, -1) };
  };
  return {
    ...{ request, processes, running, upload, start, finish },
    run: (app: string, flags?: string[]) => start(app, flags).then(finish),
    untilOutput: (text: string) => expect.poll(output, patience).toContain(text),
    untilRunning: (names: string[]) =>
      vi.waitFor(async () => expect(await running()).toEqual(expect.arrayContaining(names)), patience),
  };
}
