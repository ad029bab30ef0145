#!/usr/bin/env bash
# Used by the start scripts: supervise.sh NAME VERB ARGUMENT...
# Runs renderfarm, and again whenever it dies. Signals are passed on, and end the loop.
# shellcheck source=registry-scripts/common.sh
source "$(dirname -- "$(readlink -f -- "$0")")/common.sh"
help_if_asked "${1:---help}"

files=$state/$1
shift
child=
stopping=
echo $$ >"$files.supervisor"
trap 'rm -f "$files.pid" "$files.supervisor"' EXIT
trap 'stopping=yes; [[ -z $child ]] || kill -TERM "$child" 2>/dev/null || true' TERM INT

pause=1
while [[ -z $stopping ]]; do
  began=$SECONDS
  "$renderfarm" "$@" &
  child=$!
  echo "$child" >"$files.pid"
  # A trapped signal ends a wait early.
  while status=0 && { wait "$child" || status=$?; } && kill -0 "$child" 2>/dev/null; do :; done
  child=

  # It was drained or told to stop, or it has never worked.
  if [[ -n $stopping || $status =~ ^(0|130|143)$ || ! -s $files.out ]]; then
    exit "$status"
  fi
  pause=$((SECONDS - began > 60 ? 1 : pause))
  echo "${files##*/} died with status $status; starting it again in $pause s" >&2
  sleep "$pause" &
  child=$!
  wait "$child" || true
  child=
  pause=$((pause < 16 ? pause * 2 : 30))
done
