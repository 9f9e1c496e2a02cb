# shellcheck shell=bash
# What the batch scripts share. Source it.

FILMWAVE_SLURM=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export FILMWAVE_SLURM
# shellcheck source=jobs/slurm/site.sh
source "${FILMWAVE_SITE:-$FILMWAVE_SLURM/site.sh}"

if [[ -z ${FILMWAVE:-} ]]; then
    FILMWAVE=$FILMWAVE_SLURM/../../build/filmwave
    [[ -x $FILMWAVE ]] || FILMWAVE=$FILMWAVE_SLURM/../../../bin/filmwave # of an installation
    [[ -x $FILMWAVE ]] || FILMWAVE=filmwave
fi
export FILMWAVE

# Runs a filmwave command that can resume, and requeues the job if it stopped with work to do.
run_until_done() {
    local job=${SLURM_ARRAY_JOB_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
    local child='' signalled='' status
    job=${job:-$SLURM_JOB_ID}
    trap 'signalled=yes; [[ -z $child ]] || kill -USR1 "$child" 2>/dev/null' USR1 TERM
    "${launcher[@]}" "$FILMWAVE" "$@" --resume &
    child=$!
    while :; do # a signal interrupts the wait, but not the child
        wait "$child" && status=0 || status=$?
        kill -0 "$child" 2>/dev/null || break
    done
    ((status < 128)) || { wait "$child" && status=0 || status=$?; }

    # A signal that arrives while the ranks are still starting kills them: that is a stop too.
    case $status:$signalled in
    85:* | 1:yes | 1[0-9][0-9]:yes) ;;
    *) exit "$status" ;;
    esac
    # A job that was cancelled, or that SLURM is requeueing itself, is no longer running.
    if [[ $(squeue --noheader --jobs="$job" --format=%T) == RUNNING ]]; then
        echo "Requeueing job $job"
        scontrol requeue "$job"
    fi
    exit 85
}

job_of_claim() { dirname "$1" | sed 's/.*-//'; }

# Prints I/N for this task of an array with these arguments. SLURM does not tell a task its place in
# a list such as 1,3,4, so each claims a shard with a link, in a folder named for N. A task that is
# submitted again on its own finds its latest claim.
shard_of_task() {
    local claims claim latest='' k count=$SLURM_ARRAY_TASK_COUNT task=$SLURM_ARRAY_TASK_ID
    claims=.filmwave-shards/$(cksum <<<"$*" | tr ' ' -)
    for claim in "$claims"/*/*; do
        if ((count == 1)) && [[ $(readlink "$claim") == "$task" ]] &&
            [[ -z $latest || $(job_of_claim "$claim") -gt $(job_of_claim "$latest") ]]; then
            latest=$claim
        fi
    done
    if [[ -n $latest ]]; then
        k=$(basename "$(dirname "$latest")")
        echo "${latest##*/}/${k%%-*}"
        return
    fi
    claims+=/$count-${SLURM_ARRAY_JOB_ID:-0}
    mkdir -p "$claims" || return
    for ((k = 0; k < count; k++)); do
        claim=$((((task - SLURM_ARRAY_TASK_MIN) / (${SLURM_ARRAY_TASK_STEP:-1} > 0 ? ${SLURM_ARRAY_TASK_STEP:-1} : 1) + k) % count))
        if ln -s "$task" "$claims/$claim" 2>/dev/null || [[ $(readlink "$claims/$claim") == "$task" ]]; then
            echo "$claim/$count"
            return
        fi
    done
    return 1
}
