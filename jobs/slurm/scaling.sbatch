#!/usr/bin/env bash
# A scaling study within one job; `filmwave scaling --slurm` submits one of these per rank count.
#
#     jobs/slurm/submit --ntasks=64 scaling strong|weak [CASE] --ranks "1 8 64"
#SBATCH --job-name=filmwave-scaling
#SBATCH --time=01:00:00

# SLURM runs a copy of this file; without `submit`, only it knows where the original is.
: "${FILMWAVE_SLURM:=$(dirname "$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%o | head -1)")}"
# shellcheck source=jobs/slurm/job.sh
source "$FILMWAVE_SLURM/job.sh" || exit 2

exec "$FILMWAVE" scaling "$@"
