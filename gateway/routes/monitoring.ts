import { Counter, Gauge, Registry } from 'prom-client';
import { z } from 'zod';
import { SECOND } from '#horizon/time';
import type { Broadcast } from '../live/broadcast';
import type { State } from '../schemas';
import type { Watcher } from '../watcher';
import { answers, type Api } from './api';

/** Made anew for each scrape, so that nothing of an earlier run is left in it. */
function metricsOf({ run, processes }: State, broadcast: Broadcast): Registry {
  const registry = new Registry();
  const options = (name: string, help: string, labelNames: string[]) => ({
    name: `atoll_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  const gauge = (name: string, help: string, ...labels: string[]): Gauge => new Gauge(options(name, help, labels));
  const counter = (name: string, help: string, ...labels: string[]): Counter =>
    new Counter(options(name, help, labels));

  gauge('run_live', 'Whether a program is running').set(Number(run?.isLive ?? false));
  gauge('guest_time_seconds', "The run's clock").set((run?.timeNs ?? 0) / SECOND);
  counter('frames_total', 'Frames presented in the run').inc(run?.frames ?? 0);
  gauge('viewers', 'Open WebSockets').set(broadcast.viewers.size);
  counter('dropped_events_total', 'Messages that viewers were too slow for').inc(broadcast.dropped);
  const calls = counter('ipc_calls_total', 'Traced calls in the run', 'from', 'to');
  for (const { from, to, calls: count } of run?.traffic ?? []) calls.inc({ from, to }, count);
  const memory = gauge('process_resident_bytes', 'Resident memory', 'process');
  const restarts = counter('process_restarts_total', 'Restarts in the run', 'process');
  for (const process of processes) {
    if (process.residentBytes !== undefined) memory.set({ process: process.name }, process.residentBytes);
    restarts.inc({ process: process.name }, process.restarts);
  }
  return registry;
}

export function addMonitoringRoutes(api: Api, watcher: Watcher, broadcast: Broadcast): void {
  const response = answers(z.object({ status: z.literal('ok') }));
  api.get(
    '/healthz',
    { schema: { summary: "Succeeds if the gateway and its console's host answer", response } },
    async () => {
      await watcher.refresh();
      return { status: 'ok' as const };
    },
  );

  api.get('/metrics', { schema: { summary: 'For Prometheus' } }, async (_request, reply) => {
    await watcher.refresh();
    const registry = metricsOf(watcher.state(), broadcast);
    return reply.type(registry.contentType).send(await registry.metrics());
  });
}
