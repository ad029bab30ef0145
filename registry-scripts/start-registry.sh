#!/usr/bin/env bash
# Usage: start-registry.sh [OPTION]...
# Starts a registry in the background and returns once it is ready. The options are those of 'renderfarm registry'.
# shellcheck source=registry-scripts/common.sh
source "$(dirname -- "$(readlink -f -- "$0")")/common.sh"
help_if_asked "$@"

start registry registry "$@"
