import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { packageRoot } from '#mesh/installation';
import { composeFile } from './compose';

const services = Object.entries<Record<string, string[]>>(
  parse(composeFile(), { merge: true, maxAliasCount: -1 }).services,
);
const having = (key: string, prefix = '') =>
  services.filter(([, service]) => service[key]?.some((item) => item.startsWith(prefix))).map(([name]) => name);

test('docker-compose.yml is what "npm run generate" writes', async () => {
  await expect(composeFile()).toMatchFileSnapshot(path.join(packageRoot, 'docker-compose.yml'));
});

test('every folder of services/ has a container, which is checked, restarted and not root', () => {
  const folders = readdirSync(path.join(packageRoot, 'services')).filter((name) => name !== 'runtime');
  const others = ['nats', 'gateway', 'kernel', 'cpu-core', 'gpu-core'];
  expect(services.map(([name]) => name).sort()).toEqual([...folders, ...others].sort());
  for (const [name, service] of services) {
    expect(service, name).toMatchObject({ user: '1000:1000', restart: 'unless-stopped', read_only: true });
    expect(service.healthcheck, name).toHaveProperty('test');
    expect([service.pid, service.ipc, service.network_mode], name).toEqual([undefined, undefined, undefined]);
  }
});

test('each container reaches only what it needs', () => {
  expect(having('ports')).toEqual(['gateway']);
  expect(having('volumes', 'memory:')).toEqual(['kernel', 'cpu-core', 'gpu-core']);
  expect(having('volumes', 'runs:')).toEqual(expect.arrayContaining(['gateway', 'kernel', 'fs', 'audio']));
  expect(having('networks', 'outside')).toContain('sockets');
  for (const name of ['ssl', 'hid', 'cpu-core'])
    expect([...having('volumes', 'runs:'), ...having('networks', 'outside')]).not.toContain(name);
});
