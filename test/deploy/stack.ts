// A compose file, brought up as a project of its own with fresh secrets.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { expect } from 'vitest';
import { scratch } from '../harness/atoll';
import { attempt, ENGINE, succeed } from './commands';

/** Only a hang reaches it. */
export const PATIENCE = { timeout: 600_000, interval: 1000 };

const COMPOSE = spawnSync('docker', ['compose', 'version']).status === 0 ? ['docker', 'compose'] : ['docker-compose'];

export interface Container {
  Config: { User: string; Labels: Record<string, string> };
  HostConfig: { RestartPolicy: { Name: string }; PortBindings: object | null };
  Mounts: { Destination: string }[];
  State: { StartedAt: string };
}

/** Podman leaves the timing of health checks to systemd, so here they are asked for. */
async function isHealthy(id: string) {
  if (ENGINE === 'podman') return (await attempt([ENGINE, 'healthcheck', 'run', id])).exitCode === 0;
  return (await attempt([ENGINE, 'inspect', '--format', '{{.State.Health.Status}}', id])).stdout.trim() === 'healthy';
}

export function stackOf(file: string, variables: Record<string, string>) {
  const name = `atoll-check-${randomBytes(3).toString('hex')}`;
  const start = [
    ...COMPOSE,
    '--env-file',
    path.join(scratch({ empty: '' }), 'empty'),
    '--project-name',
    name,
    '--file',
    file,
  ];
  const env = { ...process.env, ATOLL_IMAGE: 'localhost/atoll-check', ...variables };
  const compose = async (...args: string[]) => (await succeed([...start, ...args], { env })).stdout;
  const containers = async (...services: string[]) =>
    (await compose('ps', '-q', ...services)).split('\n').filter(Boolean);
  return {
    compose,
    /** For podman, with-engine.sh has done this, since there is no way to the registries from here. */
    build: () => ENGINE === 'podman' || compose('build'),
    /** What the engine knows of each container of some services, or of all. */
    inspect: async (...services: string[]): Promise<Container[]> =>
      JSON.parse((await succeed([ENGINE, 'inspect', ...(await containers(...services))])).stdout),
    attempt: (args: string[], changes = {}) => attempt([...start, ...args], { env: { ...env, ...changes } }),
    /** Runs a line of shell in a service's container. */
    shell: (service: string, line: string) => compose('exec', '-T', service, 'sh', '-c', line),
    async untilHealthy(...services: string[]) {
      for (const id of await containers(...services)) await expect.poll(() => isHealthy(id), PATIENCE).toBe(true);
    },
    async remove() {
      // Members end when their kernel does, and podman restarts one that has ended just before it is told to stop.
      if (ENGINE === 'podman') await attempt([ENGINE, 'rm', '--force', '--time', '0', ...(await containers())]);
      await compose('down', '--volumes', '--timeout', '10');
    },
  };
}
