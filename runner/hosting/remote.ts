// `atoll run --console`: the run is asked for through the gateway, and then followed through its folder alone.
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { StringDecoder } from 'node:string_decoder';
import { setTimeout } from 'node:timers/promises';
import { InvalidArgumentError } from 'commander';
import { ConsoleError, reasonOf, UsageError } from '../errors';
import { onInterrupt } from '../interrupt';
import type { Execution } from '../run/execute';
import { readResult } from '../run/recording';
import { EXIT_CODES, type RunResult } from '../run/result';
import { Terminal } from '../run/terminal';
import { leaveRequest, withdrawRequest } from './handover';

const POLL_EVERY_MS = 10;
const FIRST_UNSUCCESSFUL_STATUS = 300;
const CHUNK_SIZE = 64 << 10;

export function consoleAddress(text: string): URL {
  if (URL.canParse(text) && new URL(text).protocol === 'http:') return new URL(text);
  throw new InvalidArgumentError('Give the address that "atoll up" printed, as in http://127.0.0.1:4000/.');
}

/** With a body it is a POST. Loading `fetch` would take a tenth of a short run's time. */
async function ask<T>(address: URL, route: string, body?: object): Promise<T> {
  const token = address.searchParams.get('token') ?? process.env.ATOLL_TOKEN;
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  const sent = httpRequest(new URL(route, address), { method: body ? 'POST' : 'GET', headers, agent: false });
  const [response] = (await once(sent.end(JSON.stringify(body)), 'response').catch((error: unknown) => {
    throw new UsageError(`no console answers at ${address.origin}: ${reasonOf(error)}`);
  })) as [IncomingMessage];
  const answer = (await json(response).catch(() => undefined)) as (T & { error?: string }) | undefined;
  if ((response.statusCode ?? NaN) < FIRST_UNSUCCESSFUL_STATUS && answer) return answer;
  throw new UsageError(`${address.origin} refuses: ${answer?.error ?? 'it is not the gateway of a console'}`);
}

async function follow(runFolder: string, hostPid: number, terminal: Terminal): Promise<RunResult> {
  const log = openSync(path.join(runFolder, 'guest.log'), 'r');
  const [decoder, chunk] = [new StringDecoder(), Buffer.alloc(CHUNK_SIZE)];
  try {
    for (;;) {
      // In this order, so that nothing that was written before the end is missed.
      const isHostAlive = existsSync(`/proc/${hostPid}`);
      const result = readResult(runFolder);
      for (let size; (size = readSync(log, chunk)) > 0;) terminal.output(decoder.write(chunk.subarray(0, size)));
      if (result) return result;
      if (!isHostAlive) throw new ConsoleError('the console has gone before the end of the run');
      await setTimeout(POLL_EVERY_MS);
    }
  } finally {
    closeSync(log);
  }
}

/** Comes before the run folder is prepared, so that a refusal costs no earlier run its files. */
export async function checkConsole(address: URL, { debug }: Execution['request']): Promise<void> {
  if (debug?.gdbPort === 0) throw new UsageError('with --console, --gdb needs a port other than 0');
  type State = { acceptsRuns: boolean; run?: { isLive: boolean; folder: string } };
  const { acceptsRuns, run } = await ask<State>(address, '/api/state');
  if (!acceptsRuns) throw new UsageError(`${address.origin} takes no runs; "atoll up" starts a console that does`);
  if (run?.isLive) throw new UsageError(`the console is busy with ${run.folder}`);
}

export async function runRemotely(address: URL, { request, timeoutNs }: Execution): Promise<void> {
  const { runFolder } = request.settings;
  const terminal = new Terminal();
  for (const warning of request.debug?.warnings ?? []) terminal.note(warning);
  leaveRequest(request);
  const { hostPid } = await ask<{ hostPid: number }>(address, '/api/runs/prepared', { runFolder, timeoutNs }).finally(
    () => withdrawRequest(runFolder),
  );
  const interruption = onInterrupt((cause) => {
    ask(address, '/api/run/stop', { cause }).catch((error: Error) => terminal.note(error.message));
  });
  const result = await follow(runFolder, hostPid, terminal);
  for (const what of result.unimplemented) terminal.unimplemented(what);
  terminal.summarise(result, runFolder);
  process.exitCode = interruption.exitCode ?? EXIT_CODES[result.outcome];
}
