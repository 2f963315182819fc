#!/bin/bash
#SBATCH --job-name=daruff-montecarlo
#SBATCH --array=1-4
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --requeue

# One shard of a montecarlo campaign for each task of a job array. Build first, then submit from the repository's root:
#
#   dotnet build -c Release examples
#   sbatch --array=1-20 examples/Campaigns/montecarlo.sbatch --runs 10000 --out out/big
#
# The arguments go to montecarlo. To repeat only some tasks, say how many shards the campaign has:
#
#   SHARDS=20 sbatch --array=3,17 examples/Campaigns/montecarlo.sbatch --runs 10000 --out out/big
set -euo pipefail

: "${SLURM_ARRAY_TASK_ID:?submit this script with sbatch}"
if [[ -z ${SHARDS:-} ]] && ((SLURM_ARRAY_TASK_MIN != 1 || SLURM_ARRAY_TASK_MAX != SLURM_ARRAY_TASK_COUNT)); then
    echo "error: use --array=1-N, or set SHARDS to the number of shards in the campaign." >&2
    exit 2
fi

# Where Slurm does not confine a task to its cores, .NET would otherwise use the whole node.
export DOTNET_PROCESSOR_COUNT=${SLURM_CPUS_PER_TASK:-1}

# With exec, Slurm's SIGTERM reaches the program, which keeps its finished runs.
exec dotnet "${EXAMPLES_DLL:-examples/bin/Release/net10.0/DaruffGen.Examples.dll}" montecarlo \
    --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" "$@"
