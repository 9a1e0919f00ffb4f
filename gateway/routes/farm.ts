// A farm's workers, queues and results.
import { PNG } from 'pngjs';
import { z } from 'zod';
import { Refusal, Status } from '../errors';
import { compareFrames, firstDifferentCall } from '../farm/comparison';
import * as schemas from '../farm/schemas';
import type { OpenRun } from '../open-run';
import type { Sources } from '../sources';
import { answers, type Api } from './api';

const MAX_SUBMISSIONS = 1000;

function addListRoutes(api: Api, sources: Sources): void {
  const limit = z.coerce.number().int().min(1).max(MAX_SUBMISSIONS).default(50).describe('Of submissions');
  api.get(
    '/api/farm',
    {
      schema: {
        summary: "The farm's workers, queues and latest submissions",
        querystring: z.object({ limit }),
        response: answers(schemas.Overview),
      },
    },
    ({ query }) => sources.requireFarm().overview(query.limit),
  );

  api.get(
    '/api/farm/submissions/:id',
    {
      schema: {
        summary: 'A submission with its cases',
        params: z.object({ id: z.string() }),
        response: answers(schemas.SubmissionDetail),
      },
    },
    ({ params }) => sources.requireFarm().submission(params.id),
  );

  api.get(
    '/api/farm/history',
    {
      schema: {
        summary: 'One case across submissions, with where its frame or digest changed',
        querystring: z.object({ suite: z.string(), case: z.string() }),
        response: answers(schemas.History),
      },
    },
    ({ query }) => sources.requireFarm().history(query.suite, query.case),
  );
}

function addComparisonRoutes(api: Api, sources: Sources): void {
  const open = ({ before, after }: schemas.RunPair): Promise<[OpenRun, OpenRun]> =>
    Promise.all([sources.requireRun({ farmRun: before }), sources.requireRun({ farmRun: after })]);

  api.get(
    '/api/farm/comparison',
    {
      schema: {
        summary: 'How two runs differ in their last frames and their calls',
        querystring: schemas.RunPair,
        response: answers(schemas.Comparison),
      },
    },
    async ({ query }) => {
      const [before, after] = await open(query);
      const { pixels, summary } = compareFrames(before, after);
      return { frame: { pixels, summary }, call: await firstDifferentCall(before.trace, after.trace) };
    },
  );

  api.get(
    '/api/farm/difference.png',
    { schema: { summary: "A PNG that marks where two runs' last frames differ", querystring: schemas.RunPair } },
    async ({ query }, reply) => {
      const { picture, summary } = compareFrames(...(await open(query)));
      if (!picture) throw new Refusal(Status.Conflict, summary);
      return reply
        .type('image/png')
        .send(PNG.sync.write(picture, { filterType: 0, deflateLevel: 1, deflateStrategy: 0 }));
    },
  );
}

export function addFarmRoutes(api: Api, sources: Sources): void {
  addListRoutes(api, sources);
  addComparisonRoutes(api, sources);
}
