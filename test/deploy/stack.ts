// A compose file, brought up as a project of its own with fresh secrets.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { attempt, succeed } from './commands';

/** Only a hang reaches it. */
export const PATIENCE = { timeout: 900_000, interval: 500 };

const COMPOSE = spawnSync('docker', ['compose', 'version']).status === 0 ? ['docker', 'compose'] : ['docker-compose'];

/** It starts with a digit, which NATS would take for a number. */
export const newSecret = () => `1${randomBytes(24).toString('hex')}`;

export function stackOf(file: string, variables: Record<string, string>) {
  const name = `atoll-check-${randomBytes(3).toString('hex')}`;
  const start = [...COMPOSE, '--env-file', '/dev/null', '--project-name', name, '--file', file];
  const env = { ...process.env, ATOLL_IMAGE: 'localhost/atoll-check', ...variables };
  const compose = async (...args: string[]) => (await succeed([...start, ...args], { env })).stdout;
  return {
    compose,
    attempt: (args: string[], changes = {}) => attempt([...start, ...args], { env: { ...env, ...changes } }),
    /** Runs a line of shell in a service's container. */
    shell: (service: string, line: string) => compose('exec', '-T', service, 'sh', '-c', line),
    untilHealthy: (count: number) =>
      expect.poll(async () => (await compose('ps')).match(/\(healthy\)/g)?.length, PATIENCE).toBe(count),
    remove: () => compose('down', '--volumes'),
  };
}
