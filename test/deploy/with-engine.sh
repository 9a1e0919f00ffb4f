#!/bin/bash
# Usage: with-engine.sh stack|machines COMMAND...
# Runs a check that needs containers: on Docker if its engine answers, and otherwise, as root, on Debian's podman.
# That has a store of its own and a base image from debootstrap, and pulls nothing.
#   stack     builds Atoll's image, and runs the command in a network namespace with no way out
#   machines  runs the command here, and its containers reach the package registries through this host's network
set -euo pipefail
cd "$(dirname "$0")/../.."

MODE=$1
STORE=${ATOLL_CONTAINER_STORE:-/var/cache/atoll-containers}
FILES=nofile=16384:16384 PROCESSES=nproc=16384:16384
export ATOLL_IMAGE=localhost/atoll-check

configure_podman() {
  mkdir -p "$STORE"
  export CONTAINERS_CONF=$STORE/containers.conf CONTAINERS_STORAGE_CONF=$STORE/storage.conf
  # vfs works anywhere, but copies the image for each container.
  local driver=vfs
  if grep -qw overlay /proc/filesystems && [[ $(stat -f -c %T "$STORE") != overlayfs ]]; then driver=overlay; fi
  cat >"$CONTAINERS_STORAGE_CONF" <<END
[storage]
driver = "$driver"
graphroot = "$STORE/images"
runroot = "/run/atoll-containers"
END
  # Nothing here needs systemd, cgroups v2, or the right to raise a limit.
  cat >"$CONTAINERS_CONF" <<END
[containers]
default_ulimits = ["$FILES", "$PROCESSES"]
log_driver = "k8s-file"
[engine]
runtime = "runc"
cgroup_manager = "cgroupfs"
events_logger = "file"
pull_policy = "never"
tmp_dir = "/run/atoll-containers/engine"
[network]
network_backend = "netavark"
network_config_dir = "$STORE/networks"
END
}

# Debian with this machine's Node, and its authorities for npm's registry.
make_base_image() {
  local root=$STORE/base node
  node=$(readlink -f "$(command -v node)")
  rm -rf --one-file-system "$root"
  debootstrap --variant=minbase "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$root" ${ATOLL_DEBIAN_MIRROR:-} >&2
  tar -C "${node%/bin/node}" -c bin/{node,npm,npx} include/node lib/node_modules/npm | tar -C "$root/usr/local" -x
  cp /etc/ssl/certs/ca-certificates.crt "$root/usr/local/share/npm-authorities.crt"
  tar -C "$root" -c --exclude='*.deb' --exclude='./var/lib/apt/lists/*' . |
    podman import --quiet --change 'ENV PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin' \
      --change 'ENV NPM_CONFIG_CAFILE=/usr/local/share/npm-authorities.crt' \
      --change "ENV NPM_CONFIG_REGISTRY=$(npm config get registry)" - "$ATOLL_BASE_IMAGE" >&2
  rm -rf --one-file-system "$root"
}

# docker-compose speaks to podman's Docker API.
serve_and_run() {
  export DOCKER_HOST=unix:///run/atoll-containers/api-$$.sock COMPOSE_HTTP_TIMEOUT=900
  ip link set lo up
  podman system service --time 0 "$DOCKER_HOST" &
  trap "kill $!" EXIT
  until [[ -S ${DOCKER_HOST#unix://} ]]; do kill -0 $! && sleep 0.1 || exit; done
  "$@"
}

if [[ $MODE == isolated ]]; then
  serve_and_run "${@:2}"
  exit
fi
if docker info &>/dev/null; then
  export ATOLL_ENGINE=docker ATOLL_BASE_IMAGE=${ATOLL_BASE_IMAGE:-node:20-bookworm-slim}
  exec "${@:2}"
fi
if ((EUID != 0)); then
  echo 'atoll: no Docker engine answers. Start one, or run this as root to use podman.' >&2
  exit 4
fi

node deploy/setup.js --for containers
configure_podman
export ATOLL_ENGINE=podman ATOLL_BASE_IMAGE=${ATOLL_BASE_IMAGE:-localhost/atoll-base}
podman image exists "$ATOLL_BASE_IMAGE" || make_base_image
[[ $MODE == machines ]] && exec "${@:2}"

# Here the registries are still within reach.
podman build --network host --pull-never --layers --format docker --build-arg "BASE_IMAGE=$ATOLL_BASE_IMAGE" \
  --ulimit $FILES --ulimit $PROCESSES --tag "$ATOLL_IMAGE" --file deploy/containers/Dockerfile . >&2
exec unshare --net test/deploy/with-engine.sh isolated "${@:2}"
