// What a run has done so far.
import { createReadStream, openSync } from 'node:fs';
import { z } from 'zod';
import { THUMBNAIL_FOLDER } from '#mesh/run-files';
import { Refusal, Status } from '../errors';
import { FILE_TYPES } from '../open-run';
import * as schemas from '../schemas';
import type { Sources } from '../sources';
import { callDetail, callRow } from '../trace/present';
import { coverageOf, outputOf, timelineOf } from '../trace/summaries';
import { answers, type Api } from './api';

const querystring = schemas.RunChoice;
const FileName = z.enum(Object.keys(FILE_TYPES) as (keyof typeof FILE_TYPES)[]);

function addCallRoutes(api: Api, sources: Sources): void {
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
      const { trace, selector } = await sources.requireRun(query);
      const selected = selector.select(query);
      const offset = selector.startOf(selected, query);
      const calls = Array.from(selected.subarray(offset, offset + query.limit), (index) => callRow(trace, index));
      return { total: selected.length, offset, calls };
    },
  );

  const params = z.object({ id: z.coerce.number().int().positive() });
  api.get(
    '/api/calls/:id',
    { schema: { summary: 'One call, decoded and raw', params, querystring, response: answers(schemas.CallDetail) } },
    async ({ query, params: { id } }) => {
      const { trace } = await sources.requireRun(query);
      if (id > trace.length) throw new Refusal(Status.NotFound, `there is no call ${id}; the run has ${trace.length}`);
      return callDetail(trace, id - 1);
    },
  );
}

function addSummaryRoutes(api: Api, sources: Sources): void {
  api.get(
    '/api/timeline',
    {
      schema: {
        summary: 'Calls, latency and frames over time',
        querystring: schemas.TimelineQuery,
        response: answers(schemas.Timeline),
      },
    },
    async ({ query }) => {
      const { from, to, buckets } = query;
      const run = await sources.requireRun(query);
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
    async ({ query }) => outputOf((await sources.requireRun(query)).trace, query.to ?? Infinity, query.limit),
  );

  api.get(
    '/api/coverage',
    {
      schema: {
        summary: "Every SVC and command, with Atoll's support and the run's use",
        querystring,
        response: answers(schemas.Coverage),
      },
    },
    async ({ query }) => coverageOf((await sources.watcherOf(query)).run?.trace),
  );
}

function addFileRoutes(api: Api, sources: Sources): void {
  const open = async (query: schemas.RunChoice, name: string): Promise<NodeJS.ReadableStream> => {
    const run = await sources.requireRun(query);
    if (!run.has(name)) throw new Refusal(Status.NotFound, `the run has no ${name}`);
    return createReadStream('', { fd: openSync(run.fileOf(name), 'r') });
  };

  api.get(
    '/api/files/:name',
    { schema: { summary: 'A file of the run folder', querystring, params: z.object({ name: FileName }) } },
    async ({ query, params: { name } }, reply) => {
      const file = await open(query, name);
      return reply.type(FILE_TYPES[name]).send(file);
    },
  );

  const params = z.object({ timeNs: z.coerce.number().int().nonnegative() });
  api.get(
    '/api/thumbnails/:timeNs',
    { schema: { summary: 'A PNG of the screen at one of the times that the timeline lists', querystring, params } },
    async ({ query, params: { timeNs } }, reply) => {
      const file = await open(query, `${THUMBNAIL_FOLDER}/${timeNs}.png`);
      return reply.type('image/png').send(file);
    },
  );
}

export function addTraceRoutes(api: Api, sources: Sources): void {
  addCallRoutes(api, sources);
  addSummaryRoutes(api, sources);
  addFileRoutes(api, sources);
}
