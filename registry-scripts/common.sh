# shellcheck shell=bash
# What the start and stop scripts share. For a process called NAME, the state folder holds:
#   NAME.pid         its process ID. SIGTERM stops it for good; after a crash or SIGKILL it is started again
#   NAME.supervisor  the process ID of the loop that does that
#   NAME.out         the line that says that it is ready
#   NAME.log         its log
set -euo pipefail

scripts=$(CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
renderfarm=${scripts%/*}/bin/renderfarm
[[ -x $renderfarm ]] || renderfarm=${scripts%/*}/renderfarm

# One folder for each host, since clusters share home folders.
state=${RENDERFARM_STATE:-${XDG_STATE_HOME:-$HOME/.local/state}/renderfarm/$HOSTNAME}
[[ $state == /* ]] || state=$PWD/$state
patience=${RENDERFARM_PATIENCE:-120}

fail() {
  echo "${0##*/}: $2" >&2
  exit "$1"
}

# Prints the calling script's first comment if the arguments ask for help.
help_if_asked() {
  if [[ ${1:-} == -h || ${1:-} == --help ]]; then
    sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
    exit
  fi
}

# take_option FLAG DEFAULT ARGUMENT...: sets 'value' to the flag's value, and 'rest' to the other arguments.
# shellcheck disable=SC2034 # both are read by the caller
take_option() {
  local flag=$1
  value=$2
  rest=()
  shift 2
  while (($#)); do
    case $1 in
      "$flag")
        (($# > 1)) || fail 2 "$flag needs a value"
        shift
        value=$1
        ;;
      "$flag"=*) value=${1#*=} ;;
      *) rest+=("$1") ;;
    esac
    shift
  done
}

# pid_of FILE TEXT: prints the ID in a file if that process runs and has TEXT in its command line.
# IDs are reused, so a file left over from before a reboot may name anything.
pid_of() {
  local pid command
  read -r pid 2>/dev/null <"$1" && [[ $pid =~ ^[0-9]+$ ]] || return 1
  if [[ -d /proc/self ]]; then
    command=$(tr '\0' ' ' 2>/dev/null <"/proc/$pid/cmdline") || return 1
  else
    command=$(ps -ww -o args= -p "$pid") || return 1
  fi
  [[ "$command " == *"$2 "* ]] && echo "$pid"
}

supervisor_of() {
  pid_of "$state/$1.supervisor" "supervise.sh $1"
}

process_of() {
  if [[ $1 == registry ]]; then
    pid_of "$state/$1.pid" "renderfarm.jar registry"
  else
    pid_of "$state/$1.pid" "renderfarm.jar worker --name $1"
  fi
}

is_running() {
  supervisor_of "$1" >/dev/null || process_of "$1" >/dev/null
}

# start NAME VERB ARGUMENT...: starts renderfarm in the background, and returns once it is ready.
start() {
  local name=$1 files=$state/$1 detach=nohup logged supervisor status=0
  mkdir -p "$state"
  ! is_running "$name" || fail 2 "$name is already running; stop it with: $scripts/stop.sh $name"
  # In a checkout this builds, where the user can see it.
  "$renderfarm" --version >/dev/null

  : >"$files.out"
  : >>"$files.log"
  logged=$(wc -c <"$files.log")
  ! command -v setsid >/dev/null || detach=setsid
  RENDERFARM_STATE=$state "$detach" "$scripts/supervise.sh" "$@" </dev/null >>"$files.out" 2>>"$files.log" &
  supervisor=$!

  local deadline=$((SECONDS + patience))
  until grep ' ready at ' "$files.out"; do
    if ! kill -0 "$supervisor" 2>/dev/null; then
      wait "$supervisor" || status=$?
      tail -c "+$((logged + 1))" "$files.log" >&2
      fail "$((status ? status : 1))" "$name did not start"
    elif ((SECONDS >= deadline)); then
      tail -c "+$((logged + 1))" "$files.log" >&2
      fail 3 "$name is not ready after $patience s and goes on trying; stop it with: $scripts/stop.sh $name"
    fi
    sleep 0.1
  done
}
