#!/usr/bin/env bash
# One run. Near its time limit, or pre-empted, it checkpoints and requeues itself until it is done.
#
#     jobs/slurm/submit --nodes=4 --ntasks-per-node=64 run CASE [section.key=value ...]
#SBATCH --job-name=filmwave-run
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append

# SLURM runs a copy of this file; without `submit`, only it knows where the original is.
: "${FILMWAVE_SLURM:=$(dirname "$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%o | head -1)")}"
# shellcheck source=jobs/slurm/job.sh
source "$FILMWAVE_SLURM/job.sh" || exit 2

run_until_done run "$@"
