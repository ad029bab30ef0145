#!/usr/bin/env bash
# Usage: stop.sh [NAME]...
# Stops what the start scripts started on this machine: all of it, or the named workers or 'registry'.
# Workers first finish what they are running. What has not stopped after RENDERFARM_PATIENCE seconds (120) is killed.
# shellcheck source=registry-scripts/common.sh
source "$(dirname -- "$(readlink -f -- "$0")")/common.sh"
help_if_asked "$@"

# Stops the named processes side by side.
stop() {
  local name pid deadline=$((SECONDS + patience))
  for name; do
    if pid=$(supervisor_of "$name" || process_of "$name"); then
      kill -TERM "$pid" 2>/dev/null || true
    fi
  done
  for name; do
    while is_running "$name"; do
      if ((SECONDS >= deadline)) && pid=$(process_of "$name" || supervisor_of "$name"); then
        echo "$name has not stopped after $patience s; killing it" >&2
        kill -KILL "$pid" || fail 1 "cannot stop $name"
        deadline=$((SECONDS + 2))
      fi
      sleep 0.1
    done
    rm -f "$state/$name.pid" "$state/$name.supervisor"
    echo "$name stopped"
  done
}

status=0
workers=()
registry=()
names=("$@")
if ((!$#)); then
  shopt -s nullglob
  for file in "$state"/*.pid; do
    names+=("$(basename -- "$file" .pid)")
  done
  ((${#names[@]})) || echo "nothing is running under $state" >&2
fi
for name in ${names[@]+"${names[@]}"}; do
  if [[ $name == */* || ! -e $state/$name.pid ]]; then
    echo "${0##*/}: nothing called '$name' is running under $state" >&2
    status=2
  elif [[ $name == registry ]]; then
    registry=(registry)
  else
    workers+=("$name")
  fi
done
# The registry goes last, so that the workers can take their leave.
stop ${workers[@]+"${workers[@]}"}
stop ${registry[@]+"${registry[@]}"}
exit "$status"
