# shellcheck shell=bash
# What the benchmarks share. Source it.

# shellcheck source=jobs/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../jobs/common.sh"

# strip_arguments CELLS_X CELLS_Z STEPS FILE: sets `strip` to the arguments that run it.
strip_arguments() {
    strip=(run "$root/benchmarks/strip.ini" "grid.cells_x=$1" "grid.cells_z=$2" "constants.steps=$3"
        "output.file=$4" --overwrite --json --quiet)
}

# uncoupled RANKS CELLS_X CELLS_Z STEPS FOLDER: the stepping seconds of the slowest of so many
# separate one-rank runs, at once. They share caches and memory as ranks do, but never wait.
uncoupled() {
    local k cpus
    # Each is bound to a core of its own, as mpirun binds ranks.
    mapfile -t cpus < <(lscpu --parse=cpu,core | awk -F, '!/^#/ && !seen[$2]++ { print $1 }')
    for ((k = 0; k < $1; k++)); do
        strip_arguments "$2" "$3" "$4" "$5/uncoupled-$k.nc"
        taskset -c "${cpus[k % ${#cpus[@]}]}" "$filmwave" "${strip[@]}" | json_value stepping_seconds &
    done | sort -g | tail -1
    rm -f "$5"/uncoupled-*.nc
}

calculate() { awk "BEGIN { printf \"%.6g\n\", $1 }"; }

# repeated TIMES COMMAND...: its figures, sorted. REPEATS overrides TIMES.
repeated() { for ((k = 0; k < ${REPEATS:-$1}; k++)); do "${@:2}" || exit; done | sort -g; }

# delayed SECONDS ARGUMENT...: filmwave on two ranks whose messages take that long.
delayed() { on_ranks 2 env "LD_PRELOAD=$build/libdelay.so" "DELAY_SECONDS=$1" "$filmwave" "${@:2}"; }

# delayed_step SECONDS CELLS_X CELLS_Z STEPS OVERRIDE...: the time of a step on two ranks whose
# messages take so long. It needs the target `delay` built.
delayed_step() {
    strip_arguments "$2" "$3" "$4" "${scratch:?}/delayed.nc"
    calculate "$(delayed "$1" "${strip[@]}" "${@:5}" | json_value stepping_seconds) / $4"
}
