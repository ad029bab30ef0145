#!/usr/bin/env bash
# Usage: start-worker.sh [--registry HOST[:PORT]] [--name NAME] [OPTION]...
# Starts a worker in the background and returns once the registry has accepted it. If it dies, it is started again.
# The options are those of 'renderfarm worker'. The registry is RENDERFARM_REGISTRY, or this machine's, by default.
# shellcheck source=registry-scripts/common.sh
source "$(dirname -- "$(readlink -f -- "$0")")/common.sh"
help_if_asked "$@"

take_option --name "${HOSTNAME%%.*}" "$@"
[[ -n $value && $value != */* && $value != registry ]] || fail 2 "'$value' cannot name a worker; choose another with --name"
export RENDERFARM_REGISTRY=${RENDERFARM_REGISTRY:-localhost}
start "$value" worker --name "$value" ${rest[@]+"${rest[@]}"}
