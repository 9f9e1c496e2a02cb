#!/usr/bin/env bash
# A campaign as a job array, a shard per task. The last shard to finish writes the summary.
#
#     jobs/slurm/submit --array=0-9 --ntasks=16 array CASE [section.key=value ...]
#SBATCH --job-name=filmwave-array
#SBATCH --time=01:00:00
#SBATCH --array=0-3
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append

# SLURM runs a copy of this file; without `submit`, only it knows where the original is.
: "${FILMWAVE_SLURM:=$(dirname "$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%o | head -1)")}"
# shellcheck source=jobs/slurm/job.sh
source "$FILMWAVE_SLURM/job.sh" || exit 2

shard=$(shard_of_task "$@") || exit 2
echo "Task $SLURM_ARRAY_TASK_ID runs shard $shard"
run_until_done campaign "$@" --shard "$shard"
