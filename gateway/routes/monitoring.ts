import { z } from 'zod';
import type { Broadcast } from '../live/broadcast';
import { Metrics } from '../metrics';
import type { Sources } from '../sources';
import { answers, type Api } from './api';

export function addMonitoringRoutes(api: Api, { own, farm }: Sources, broadcast: Broadcast): void {
  const response = answers(z.object({ status: z.literal('ok') }));
  api.get(
    '/healthz',
    { schema: { summary: "Succeeds if the gateway answers, and so does its console's host or its farm", response } },
    async () => {
      await Promise.all([own.refresh(), farm?.check()]);
      return { status: 'ok' as const };
    },
  );

  api.get('/metrics', { schema: { summary: 'For Prometheus' } }, async (_request, reply) => {
    const metrics = new Metrics();
    await own.refresh();
    metrics.addViewers(broadcast);
    if (farm) metrics.addFarm(await farm.capacity().catch(() => undefined));
    else metrics.addConsole(own.state());
    return reply.type(metrics.registry.contentType).send(await metrics.registry.metrics());
  });
}
