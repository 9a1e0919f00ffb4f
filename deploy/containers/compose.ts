// Derives docker-compose.yml from the catalog of sysmodules, their source, and how the runner starts them.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { sysmodules } from '#horizon/catalog';
import { packageRoot } from '#mesh/installation';
import type { Core } from '#mesh/subjects';
import { memberArguments } from '../../runner/console/children';
import { findFiles } from '../build/project.js';

/** Where the Dockerfile puts the package. */
export const IMAGE_ROOT = '/opt/atoll';
const HEALTH = `${IMAGE_ROOT}/deploy/containers/health.sh`;
const RUNS = 'runs:/data';
const MEMORY = 'memory:/memory';

/** The settings of a run that are paths on the host. */
const USES_FILES = /\b(runFolder|microphoneFile|overlayFile)\b|\bsettings\.storage\b/;
/** The modules that lead off the console. */
const USES_NETWORK = /from '(node:dgram|node:dns[\w/]*|#mesh\/air)'/;

/** The kernel writes traces and gpu-core frames. */
const CORE_VOLUMES: Record<Core, string[]> = {
  kernel: [MEMORY, RUNS],
  'cpu-core': [MEMORY],
  'gpu-core': [MEMORY, RUNS],
};

function sourceOf(sysmodule: string): string {
  const files = findFiles([`services/${sysmodule}`], /(?<!\.test)\.ts$/);
  return files.map((file) => readFileSync(path.join(packageRoot, file), 'utf8')).join('\n');
}

function member(name: string, more: (string | false)[], variables: string[] = []): string {
  const command = ['node', ...memberArguments(name)].map((word) => word.replace(packageRoot, IMAGE_ROOT)).join(' ');
  const environment = ['<<: *standalone', `ATOLL_MEMBER_HOST: ${name}`, ...variables].join(', ');
  const lines = ['<<: *member', `hostname: ${name}`, `command: ${command}`, `environment: { ${environment} }`, ...more];
  return [`  ${name}:`, ...lines.filter(Boolean).map((line) => `    ${line}`)].join('\n');
}

function core([name, volumes]: [string, string[]]): string {
  return member(name, [`volumes: [${volumes.join(', ')}]`], name === 'kernel' ? ['ATOLL_MEMORY_FOLDER: /memory'] : []);
}

function sysmodule(name: string): string {
  const source = sourceOf(name);
  return member(name, [
    USES_FILES.test(source) && `volumes: [${RUNS}]`,
    USES_NETWORK.test(source) && 'networks: [console, outside]',
  ]);
}

export function composeFile(): string {
  // sm is part of the kernel.
  const names = sysmodules.map(({ name }) => name).filter((name) => name !== 'sm');
  return `# One console, with a container for each of its processes. See docs/containers.md.
# \`npm run generate\` writes this file from deploy/containers/compose.ts; put changes in docker-compose.override.yml.

x-container: &container
  image: \${ATOLL_IMAGE:-localhost/atoll}
  user: '1000:1000'
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: [no-new-privileges]
  networks: [console]

x-health: &health
  interval: 15s
  timeout: 10s
  start_period: 60s

x-membership: &membership
  ATOLL_NATS_URL: nats://nats:4222
  ATOLL_CONSOLE_ID: console
  ATOLL_SECRET: \${ATOLL_SECRET:?give the console a secret in .env; see docs/containers.md}

x-standalone: &standalone
  <<: *membership
  ATOLL_HEARTBEAT_FILE: /tmp/heartbeat

x-member: &member
  <<: *container
  depends_on: [nats]
  healthcheck:
    <<: *health
    test: [CMD, ${HEALTH}, member]

services:
  nats:
    <<: *container
    # Of the image that all services have.
    build:
      context: .
      dockerfile: deploy/containers/Dockerfile
      args:
        BASE_IMAGE: \${ATOLL_BASE_IMAGE:-node:20-bookworm-slim}
    command: nats-server --config ${IMAGE_ROOT}/runner/console/nats.conf --addr 0.0.0.0 --port 4222
    environment:
      # Without the inner quotes, NATS would read a secret that starts with a digit as a number.
      ATOLL_SECRET: "'\${ATOLL_SECRET}'"
    healthcheck:
      <<: *health
      test: [CMD, ${HEALTH}, nats, '4222']

  gateway:
    <<: *container
    depends_on: [nats]
    command: atoll up --attach --host 0.0.0.0 --port 4000
    environment:
      <<: *membership
      ATOLL_TOKEN: \${ATOLL_TOKEN:?give the gateway a token in .env; see docs/containers.md}
    ports: ['\${ATOLL_PUBLISH:-127.0.0.1:4000}:4000']
    networks: [console, published]
    volumes: [${RUNS}]
    healthcheck:
      <<: *health
      test: [CMD, ${HEALTH}, gateway, '4000']

${[...Object.entries(CORE_VOLUMES).map(core), ...names.map(sysmodule)].join('\n\n')}

networks:
  console:
    internal: true
  # Only what is on these two has a route off the machine.
  published: {}
  outside: {}

volumes:
  runs: {}
  # The guests' 4 GiB, and the mailbox. Only the pages that are touched take any memory.
  memory:
    driver_opts:
      type: tmpfs
      device: tmpfs
      # 5 GiB. Podman 4 takes "size" for a disk quota, and refuses it.
      o: nr_blocks=1280k,uid=1000,gid=1000,mode=0700
`;
}
