// The figures for Prometheus.
import { Counter, Gauge, Registry } from 'prom-client';
import { SECOND } from '#horizon/time';
import type { Capacity } from './farm/schemas';
import type { Broadcast } from './live/broadcast';
import type { State } from './schemas';

/** Made anew for each scrape, so that nothing of an earlier run or of a worker that has left is in it. */
export class Metrics {
  readonly registry = new Registry();

  addViewers({ viewers, dropped }: Broadcast): void {
    this.gauge('viewers', 'Open WebSockets').set(viewers.size);
    this.counter('dropped_events_total', 'Messages that viewers were too slow for').inc(dropped);
  }

  addConsole({ run, processes }: State): void {
    this.gauge('run_live', 'Whether a program is running').set(Number(run?.isLive ?? false));
    this.gauge('guest_time_seconds', "The run's clock").set((run?.timeNs ?? 0) / SECOND);
    this.counter('frames_total', 'Frames presented in the run').inc(run?.frames ?? 0);
    const calls = this.counter('ipc_calls_total', 'Traced calls in the run', 'from', 'to');
    for (const { from, to, calls: count } of run?.traffic ?? []) calls.inc({ from, to }, count);
    const memory = this.gauge('process_resident_bytes', 'Resident memory', 'process');
    const restarts = this.counter('process_restarts_total', 'Restarts in the run', 'process');
    for (const process of processes) {
      if (process.residentBytes !== undefined) memory.set({ process: process.name }, process.residentBytes);
      restarts.inc({ process: process.name }, process.restarts);
    }
  }

  /** Undefined while the farm does not answer. */
  addFarm(capacity: Capacity | undefined): void {
    this.gauge('farm_up', "Whether the farm's NATS server answers").set(Number(capacity !== undefined));
    if (!capacity) return;
    const { workers, queues, setAside, storedBytes, capacityBytes } = capacity;
    this.gauge('farm_workers', 'Workers that have been heard from within a lease').set(workers.length);
    this.gauge('farm_cases_set_aside', 'Cases that kept losing their workers').set(setAside.length);
    this.gauge('farm_stored_bytes', 'What the farm stores').set(storedBytes);
    this.gauge('farm_capacity_bytes', 'What it may store; 0 if there is no known limit').set(capacityBytes);
    const slots = this.gauge('farm_worker_slots', 'Jobs that it can run at once', 'worker');
    const running = this.gauge('farm_worker_running_jobs', 'Jobs that it runs now', 'worker');
    const done = this.counter('farm_worker_jobs_total', 'Jobs that it has done', 'worker');
    for (const worker of workers) {
      slots.inc({ worker: worker.name }, worker.slots);
      running.inc({ worker: worker.name }, worker.running.length);
      done.inc({ worker: worker.name }, worker.done);
    }
    for (const [field, name, help] of [
      ['waiting', 'farm_queue_waiting_jobs', 'Jobs that no worker has taken'],
      ['leased', 'farm_queue_leased_jobs', 'Jobs that a worker has taken'],
      ['workers', 'farm_queue_workers', "Workers that take the queue's jobs"],
    ] as const) {
      const gauge = this.gauge(name, help, 'build', 'net');
      for (const queue of queues) gauge.set({ build: queue.build, net: queue.net }, queue[field]);
    }
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `atoll_${name}`, help, labelNames, registers: [this.registry] });
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `atoll_${name}`, help, labelNames, registers: [this.registry] });
  }
}
