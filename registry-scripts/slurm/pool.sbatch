#!/usr/bin/env bash
# Lends a Slurm allocation to a running farm, a worker for each task. The arguments are those of 'worker':
#   sbatch --ntasks=8 --time=4:00:00 pool.sbatch --registry head-node --tls ~/farm
# The workers drain two minutes before the time limit, or on: scancel --signal=TERM JOB
# RENDERFARM names the launcher if it is not on the PATH.
#SBATCH --job-name=renderfarm-pool
#SBATCH --ntasks=2
#SBATCH --cpus-per-task=4
#SBATCH --output=renderfarm-pool-%j.log
#SBATCH --signal=TERM@120
#SBATCH --no-kill
set -euo pipefail

# Without cgroups, Java sees the whole node's memory. The tasks on a node divide a --mem by their CPUs.
# shellcheck disable=SC2016 # each task expands these
task='cpus=${SLURM_CPUS_PER_TASK:-1}
megabytes=$((${SLURM_MEM_PER_CPU:-0} * cpus))
[ "$megabytes" -gt 0 ] || megabytes=$((${SLURM_MEM_PER_NODE:-0} * cpus / ${SLURM_CPUS_ON_NODE:-$cpus}))
if [ "$megabytes" -gt 0 ]; then
  export RENDERFARM_JAVA_OPTS="-XX:MaxRAM=${megabytes}m ${RENDERFARM_JAVA_OPTS:-}"
  set -- --memory "$((megabytes * 3 / 4))MB" "$@"
fi
exec "$0" worker --name "slurm-$SLURM_JOB_ID-$SLURM_PROCID" --slots "$cpus" "$@"'

# One worker's death, or its node's, leaves the others running.
exec srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit=0 --wait=0 --no-kill --label \
  sh -c "$task" "${RENDERFARM:-renderfarm}" "$@"
