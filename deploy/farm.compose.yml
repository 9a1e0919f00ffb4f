# A farm: one server with its store and dashboard, and as many workers as `--scale worker=N` says.
# See docs/containers.md.

x-container: &container
  image: ${ATOLL_IMAGE:-localhost/atoll}
  user: '1000:1000'
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: [no-new-privileges]

x-health: &health
  interval: 30s
  timeout: 20s
  start_period: 60s

services:
  farm:
    <<: *container
    # Of the image that both services have.
    build:
      context: ..
      dockerfile: deploy/containers/Dockerfile
      args:
        BASE_IMAGE: ${ATOLL_BASE_IMAGE:-node:20-bookworm-slim}
    command: atoll farm serve --store /data/store --listen 0.0.0.0:4222 --host 0.0.0.0 --port 4000
    environment:
      ATOLL_FARM: nats://127.0.0.1:4222
      ATOLL_FARM_TOKEN: ${ATOLL_FARM_TOKEN:?give the farm a token in .env; see docs/containers.md}
      ATOLL_TOKEN: ${ATOLL_TOKEN:?give the gateway a token in .env; see docs/containers.md}
    ports:
      - ${ATOLL_PUBLISH:-127.0.0.1:4000}:4000
      - ${ATOLL_FARM_PUBLISH:-127.0.0.1:4222}:4222
    networks: [workers, published]
    volumes: [store:/data]
    healthcheck:
      <<: *health
      test: [CMD, atoll, farm, health]

  worker:
    <<: *container
    depends_on: [farm]
    command: atoll farm worker --work /data
    environment:
      ATOLL_FARM: nats://farm:4222
      ATOLL_FARM_TOKEN: ${ATOLL_FARM_TOKEN}
      # Left alone, each worker would count all of the machine's cores as its own.
      ATOLL_FARM_JOBS: ${ATOLL_FARM_JOBS:-1}
    # A worker finishes its cases before it stops, and they have two minutes unless their suite says otherwise.
    stop_grace_period: 3m
    networks: [workers]
    # One of its own for each worker.
    volumes: [/data]
    healthcheck:
      <<: *health
      test: [CMD, atoll, farm, health, --worker]

networks:
  workers:
    internal: true
  published: {}

volumes:
  store: {}
