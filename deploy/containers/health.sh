#!/bin/bash
# Usage: health.sh member | nats PORT | gateway PORT
# The containers' health checks. Thirty of them run all day, so none starts Node.
set -euo pipefail

HEARTBEAT_LIMIT_SECONDS=20

case $1 in
  member)
    ((EPOCHSECONDS - $(stat -c %Y "$ATOLL_HEARTBEAT_FILE") < HEARTBEAT_LIMIT_SECONDS))
    ;;
  nats)
    exec 3<>"/dev/tcp/127.0.0.1/$2"
    read -r greeting _ <&3
    [[ $greeting == INFO ]]
    ;;
  gateway)
    exec 3<>"/dev/tcp/127.0.0.1/$2"
    printf 'GET /healthz HTTP/1.0\r\nAuthorization: Bearer %s\r\n\r\n' "$ATOLL_TOKEN" >&3
    read -r _ status _ <&3
    [[ $status == 200 ]]
    ;;
  *)
    echo "health.sh: there is no check named $1" >&2
    exit 1
    ;;
esac
