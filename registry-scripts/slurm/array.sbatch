#!/usr/bin/env bash
# Runs one job as a Slurm array, a shard for each task, with no registry. The arguments are those of 'submit':
#   sbatch --array=0-15 array.sbatch /data/photos -o /data/out --size 800
# Submitting it again does only what is missing. To repeat some tasks alone, say how many shards there are:
#   RENDERFARM_SHARDS=16 sbatch --array=3,7 array.sbatch ...
# RENDERFARM names the launcher if it is not on the PATH.
#SBATCH --job-name=renderfarm
#SBATCH --array=0-3
#SBATCH --cpus-per-task=4
#SBATCH --output=renderfarm-%A_%a.log
#SBATCH --requeue
set -euo pipefail

index=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch}
shards=${RENDERFARM_SHARDS:-$SLURM_ARRAY_TASK_COUNT}
if [[ -z ${RENDERFARM_SHARDS:-} ]] && ((SLURM_ARRAY_TASK_MIN != 0 || SLURM_ARRAY_TASK_MAX != shards - 1)); then
  echo "the array must run from 0 without gaps, unless RENDERFARM_SHARDS gives the number of shards" >&2
  exit 2
fi

# Without cgroups, Java sees the whole node's memory.
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_PER_TASK:-1}))}
if ((megabytes > 0)); then
  export RENDERFARM_JAVA_OPTS="-XX:MaxRAM=${megabytes}m ${RENDERFARM_JAVA_OPTS:-}"
  set -- --memory "$((megabytes * 3 / 4))MB" "$@"
fi

unset RENDERFARM_REGISTRY
exec "${RENDERFARM:-renderfarm}" submit --shard "$index/$shards" --slots "${SLURM_CPUS_PER_TASK:-1}" "$@"
