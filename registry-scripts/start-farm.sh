#!/usr/bin/env bash
# Usage: start-farm.sh [N] [--port PORT] [--tls DIR] [WORKER OPTION]...
# Starts a registry and N workers (2 by default) on loopback, and returns once all are ready.
# The workers divide the machine's cores. If any part does not start, what did start is stopped.
# shellcheck source=registry-scripts/common.sh
source "$(dirname -- "$(readlink -f -- "$0")")/common.sh"
help_if_asked "$@"

count=2
if [[ ${1:--} != -* ]]; then
  count=$1
  shift
fi
[[ $count =~ ^[1-9][0-9]{0,2}$ ]] || fail 2 "'$count' is not a number of workers from 1 to 999"
take_option --port 1099 "$@"
port=$value
take_option --tls "${RENDERFARM_TLS:-}" ${rest[@]+"${rest[@]}"}
export RENDERFARM_TLS=$value

names=()
for ((i = 1; i <= count; i++)); do
  names+=("worker-$i")
  ! is_running "worker-$i" || fail 2 "worker-$i is already running; stop it with: $scripts/stop.sh"
done

ready=$("$scripts/start-registry.sh" --bind 127.0.0.1 --port "$port")
echo "$ready"
address=${ready##* }
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

starting=()
for ((i = 0; i < count; i++)); do
  slots=$(((cores + count - 1 - i) / count))
  "$scripts/start-worker.sh" --registry "$address" --name "${names[i]}" --slots "$((slots ? slots : 1))" \
    ${rest[@]+"${rest[@]}"} &
  starting+=($!)
done
status=0
for pid in "${starting[@]}"; do
  wait "$pid" || status=$?
done
if ((status)); then
  "$scripts/stop.sh" "${names[@]}" registry >/dev/null 2>&1 || true
  exit "$status"
fi
echo "Use it with --registry $address. Its logs are in $state; $scripts/stop.sh stops it." >&2
