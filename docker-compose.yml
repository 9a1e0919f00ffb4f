# One console, with a container for each of its processes. See docs/containers.md.
# `npm run generate` writes this file from deploy/containers/compose.ts; put changes in docker-compose.override.yml.

x-container: &container
  image: ${ATOLL_IMAGE:-localhost/atoll}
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
  ATOLL_SECRET: ${ATOLL_SECRET:?give the console a secret in .env; see docs/containers.md}

x-standalone: &standalone
  <<: *membership
  ATOLL_HEARTBEAT_FILE: /tmp/heartbeat

x-member: &member
  <<: *container
  depends_on: [nats]
  healthcheck:
    <<: *health
    test: [CMD, /opt/atoll/deploy/containers/health.sh, member]

services:
  nats:
    <<: *container
    # Of the image that all services have.
    build:
      context: .
      dockerfile: deploy/containers/Dockerfile
      args:
        BASE_IMAGE: ${ATOLL_BASE_IMAGE:-node:20-bookworm-slim}
    command: nats-server --config /opt/atoll/runner/console/nats.conf --addr 0.0.0.0 --port 4222
    environment:
      # Without the inner quotes, NATS would read a secret that starts with a digit as a number.
      ATOLL_SECRET: "'${ATOLL_SECRET}'"
    healthcheck:
      <<: *health
      test: [CMD, /opt/atoll/deploy/containers/health.sh, nats, '4222']

  gateway:
    <<: *container
    depends_on: [nats]
    command: atoll up --attach --host 0.0.0.0 --port 4000
    environment:
      <<: *membership
      ATOLL_TOKEN: ${ATOLL_TOKEN:?give the gateway a token in .env; see docs/containers.md}
    ports: ['${ATOLL_PUBLISH:-127.0.0.1:4000}:4000']
    networks: [console, published]
    volumes: [runs:/data]
    healthcheck:
      <<: *health
      test: [CMD, /opt/atoll/deploy/containers/health.sh, gateway, '4000']

  kernel:
    <<: *member
    hostname: kernel
    command: node /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/kernel.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: kernel, ATOLL_MEMORY_FOLDER: /memory }
    volumes: [memory:/memory, runs:/data]

  cpu-core:
    <<: *member
    hostname: cpu-core
    command: node /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/cpu-core.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: cpu-core }
    volumes: [memory:/memory]

  gpu-core:
    <<: *member
    hostname: gpu-core
    command: node /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/gpu-core.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: gpu-core }
    volumes: [memory:/memory, runs:/data]

  account:
    <<: *member
    hostname: account
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/account.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: account }

  am:
    <<: *member
    hostname: am
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/am.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: am }

  aoc:
    <<: *member
    hostname: aoc
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/aoc.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: aoc }

  apm:
    <<: *member
    hostname: apm
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/apm.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: apm }

  audio:
    <<: *member
    hostname: audio
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/audio.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: audio }
    volumes: [runs:/data]

  caps:
    <<: *member
    hostname: caps
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/caps.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: caps }

  fatal:
    <<: *member
    hostname: fatal
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/fatal.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: fatal }

  fs:
    <<: *member
    hostname: fs
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/fs.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: fs }
    volumes: [runs:/data]

  hid:
    <<: *member
    hostname: hid
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/hid.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: hid }

  hwopus:
    <<: *member
    hostname: hwopus
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/hwopus.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: hwopus }

  ldn:
    <<: *member
    hostname: ldn
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/ldn.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: ldn }
    networks: [console, outside]

  lm:
    <<: *member
    hostname: lm
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/lm.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: lm }

  nfp:
    <<: *member
    hostname: nfp
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/nfp.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: nfp }

  nifm:
    <<: *member
    hostname: nifm
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/nifm.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: nifm }

  ns:
    <<: *member
    hostname: ns
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/ns.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: ns }

  nvdrv:
    <<: *member
    hostname: nvdrv
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/nvdrv.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: nvdrv }
    volumes: [runs:/data]

  pl:
    <<: *member
    hostname: pl
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/pl.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: pl }

  pm:
    <<: *member
    hostname: pm
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/pm.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: pm }

  ptm:
    <<: *member
    hostname: ptm
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/ptm.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: ptm }

  ro:
    <<: *member
    hostname: ro
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/ro.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: ro }

  settings:
    <<: *member
    hostname: settings
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/settings.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: settings }

  sockets:
    <<: *member
    hostname: sockets
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/sockets.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: sockets }
    networks: [console, outside]

  spl:
    <<: *member
    hostname: spl
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/spl.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: spl }

  ssl:
    <<: *member
    hostname: ssl
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/ssl.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: ssl }

  time:
    <<: *member
    hostname: time
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/time.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: time }

  vi:
    <<: *member
    hostname: vi
    command: node --v8-pool-size=1 /opt/atoll/runner/bin/launch.cjs /opt/atoll/dist/services/vi.cjs
    environment: { <<: *standalone, ATOLL_MEMBER_HOST: vi }
    volumes: [runs:/data]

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
