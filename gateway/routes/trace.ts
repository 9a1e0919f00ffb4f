// What a run has done so far.
import { createReadStream } from 'node:fs';
import { z } from 'zod';
import { THUMBNAIL_FOLDER } from '#mesh/run-files';
import { Refusal, Status } from '../errors';
import * as schemas from '../schemas';
import { callDetail, callRow } from '../trace/present';
import { coverageOf, outputOf, timelineOf } from '../trace/summaries';
import type { Watcher } from '../watcher';
import { answers, type Api } from './api';

const FILE_TYPES = {
  'result.json': 'application/json',
  'guest.log': 'text/plain; charset=utf-8',
  'crash.txt': 'text/plain; charset=utf-8',
  'frame.png': 'image/png',
  'audio.wav': 'audio/wav',
  'trace.bin': 'application/octet-stream',
  'recording.bin': 'application/octet-stream',
};
const FileName = z.enum(Object.keys(FILE_TYPES) as (keyof typeof FILE_TYPES)[]);

function addCallRoutes(api: Api, watcher: Watcher): void {
  api.get(
    '/api/calls',
    {
      schema: {
        summary: 'IPC calls, in the order sent',
        querystring: schemas.CallQuery,
        response: answers(schemas.CallPage),
      },
    },
    async ({ query }) => {
      const { trace, selector } = await watcher.requireRun();
      const selected = selector.select(query);
      const offset = selector.startOf(selected, query);
      const calls = Array.from(selected.subarray(offset, offset + query.limit), (index) => callRow(trace, index));
      return { total: selected.length, offset, calls };
    },
  );

  const params = z.object({ id: z.coerce.number().int().positive() });
  api.get(
    '/api/calls/:id',
    { schema: { summary: 'One call, decoded and raw', params, response: answers(schemas.CallDetail) } },
    async ({ params: { id } }) => {
      const { trace } = await watcher.requireRun();
      if (id > trace.length) throw new Refusal(Status.NotFound, `there is no call ${id}; the run has ${trace.length}`);
      return callDetail(trace, id - 1);
    },
  );
}

function addSummaryRoutes(api: Api, watcher: Watcher): void {
  api.get(
    '/api/timeline',
    {
      schema: {
        summary: 'Calls, latency and frames over time',
        querystring: schemas.TimelineQuery,
        response: answers(schemas.Timeline),
      },
    },
    async ({ query: { from, to, buckets } }) => {
      const run = await watcher.requireRun();
      if (to !== undefined && to <= from) throw new Refusal(Status.BadRequest, '"to" must be later than "from"');
      return {
        ...timelineOf(run.trace, from, to ?? Math.max(from + 1, run.endNs), buckets),
        thumbnails: run.thumbnails,
      };
    },
  );

  api.get(
    '/api/output',
    {
      schema: {
        summary: "The guest's last lines up to a time",
        querystring: schemas.OutputQuery,
        response: answers(schemas.Output),
      },
    },
    async ({ query }) => outputOf((await watcher.requireRun()).trace, query.to ?? Infinity, query.limit),
  );

  api.get(
    '/api/coverage',
    {
      schema: {
        summary: "Every SVC and command, with Atoll's support and the run's use",
        response: answers(schemas.Coverage),
      },
    },
    async () => {
      await watcher.refresh();
      return coverageOf(watcher.run?.trace);
    },
  );
}

function addFileRoutes(api: Api, watcher: Watcher): void {
  const open = async (name: string): Promise<NodeJS.ReadableStream> => {
    const run = await watcher.requireRun();
    if (!run.has(name)) throw new Refusal(Status.NotFound, `the run has no ${name}`);
    return createReadStream(run.fileOf(name));
  };

  api.get(
    '/api/files/:name',
    { schema: { summary: 'A file of the run folder', params: z.object({ name: FileName }) } },
    async ({ params: { name } }, reply) => {
      const file = await open(name);
      return reply.type(FILE_TYPES[name]).send(file);
    },
  );

  const params = z.object({ timeNs: z.coerce.number().int().nonnegative() });
  api.get(
    '/api/thumbnails/:timeNs',
    { schema: { summary: 'A PNG of the screen at one of the times that the timeline lists', params } },
    async ({ params: { timeNs } }, reply) => {
      const file = await open(`${THUMBNAIL_FOLDER}/${timeNs}.png`);
      return reply.type('image/png').send(file);
    },
  );
}

export function addTraceRoutes(api: Api, watcher: Watcher): void {
  addCallRoutes(api, watcher);
  addSummaryRoutes(api, watcher);
  addFileRoutes(api, watcher);
}
