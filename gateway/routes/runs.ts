// Starting and stopping runs.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import * as subjects from '#mesh/watch-subjects';
import { Outcome } from '#proto/console';
import type { StartRun } from '#proto/watch';
import { defaultRunFolder, leaveRequest, prepareJob, UsageError } from '../../runner/index';
import { Refusal, Status } from '../errors';
import { Done } from '../schemas';
import { MAX_UPLOAD_SIZE, type Watcher } from '../watcher';
import { answers, type Api } from './api';

const POLL_EVERY_MS = 20;
const PROGRAM_TYPE = 'application/octet-stream';

const words = z.union([z.string(), z.array(z.string())]).default([]);
const Upload = z.object({
  name: z.string().regex(/^[^/\0]{1,200}\.(nro|nso|nsp)$/i, 'must be the name of an .nro, .nso or .nsp file'),
  flag: words.describe('One word of the flags of "atoll run"; repeatable'),
  argument: words.describe("One of the guest's arguments; repeatable"),
  realTime: z.stringbool().default(false),
  replace: z.stringbool().default(false).describe('Stop the run that is going on, if any'),
});
const Prepared = z.object({ runFolder: z.string().startsWith('/'), timeoutNs: z.number().int().positive().optional() });
const Started = z.object({ runFolder: z.string(), hostPid: z.number() });

async function start(watcher: Watcher, order: StartRun): Promise<z.infer<typeof Started>> {
  const { refusal } = await watcher.requireConsole().request(subjects.startRun, order);
  if (refusal) throw new Refusal(Status.Conflict, refusal);
  await watcher.refresh();
  return { runFolder: order.runFolder, hostPid: watcher.host?.pid ?? 0 };
}

/** Resolves when the run has ended. */
async function stop(watcher: Watcher, cause: string): Promise<object> {
  await watcher.send({ $case: 'end', value: { outcome: Outcome.STOPPED, cause, detail: '' } });
  const { run } = watcher;
  while (run?.isLive && run === watcher.run) await setTimeout(POLL_EVERY_MS).then(() => watcher.refresh());
  return {};
}

async function upload(
  watcher: Watcher,
  query: z.infer<typeof Upload>,
  program: Buffer,
): Promise<z.infer<typeof Started>> {
  watcher.requireConsole();
  const runFolder = path.resolve(defaultRunFolder(query.name));
  const app = path.join(runFolder, 'program', query.name);
  try {
    mkdirSync(path.dirname(app), { recursive: true });
    writeFileSync(app, program);
    const job = { app, flags: [query.flag].flat(), guestArguments: [query.argument].flat(), steps: [], sd: {} };
    leaveRequest({ ...prepareJob(job, runFolder), isRealTime: query.realTime });
    await watcher.refresh();
    if (query.replace && watcher.host?.acceptsRuns && watcher.run?.isLive)
      await stop(watcher, `${query.name} replaced it`);
    return await start(watcher, { runFolder });
  } catch (error) {
    if (error instanceof UsageError || error instanceof Refusal) rmSync(runFolder, { recursive: true, force: true });
    throw error instanceof UsageError ? new UsageError(error.message.replaceAll(app, query.name)) : error;
  }
}

export function addRunRoutes(api: Api, watcher: Watcher): void {
  api.addContentTypeParser(PROGRAM_TYPE, { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
  const description = `The body is the program, as ${PROGRAM_TYPE}, of at most ${MAX_UPLOAD_SIZE >> 20} MiB.`;
  api.post(
    '/api/runs',
    {
      bodyLimit: MAX_UPLOAD_SIZE,
      schema: { summary: 'Upload a program and run it', description, querystring: Upload, response: answers(Started) },
    },
    ({ query, body }) => {
      if (!Buffer.isBuffer(body))
        throw new Refusal(Status.BadRequest, `the body must be a program, as ${PROGRAM_TYPE}`);
      return upload(watcher, query, body);
    },
  );

  api.post(
    '/api/runs/prepared',
    {
      schema: {
        summary: 'Start the run that "atoll run --console" has prepared',
        body: Prepared,
        response: answers(Started),
      },
    },
    ({ body }) => start(watcher, body),
  );

  const body = z.object({ cause: z.string().max(200).optional() }).nullish();
  api.post(
    '/api/run/stop',
    { schema: { summary: 'Stop the run, and wait for its end', body, response: answers(Done) } },
    (request) => stop(watcher, request.body?.cause ?? 'it was stopped through the gateway'),
  );
}
