# shellcheck shell=bash
# What the scripts of a checkout share. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${FILMWAVE_BUILD:-$root/build}
filmwave=${FILMWAVE:-$build/filmwave}

# Containers often have only root, which Open MPI refuses unless told.
if ((EUID == 0)); then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi

# Physical cores, as mpirun counts them, or fewer if this process may not use them all.
cores() {
    local physical
    physical=$(lscpu --parse=core,socket 2>/dev/null | grep -v '^#' | sort -u | wc -l)
    echo $((physical > 0 && physical < $(nproc) ? physical : $(nproc)))
}

# on_ranks N COMMAND...
on_ranks() {
    mpirun --oversubscribe -n "$@"
}

# The first Python that has all the modules named.
python_with() {
    local python
    for python in ${FILMWAVE_PYTHON:+"$FILMWAVE_PYTHON"} python3 /usr/bin/python3; do
        if (cd / && "$python" -c "import $(IFS=, && echo "$*")") 2>/dev/null; then
            echo "$python"
            return
        fi
    done
    return 1
}

# Arguments go to CMake.
# shellcheck disable=SC2120
build_filmwave() {
    cmake -S "$root" -B "$build" --log-level=WARNING "$@" >/dev/null
    cmake --build "$build" --parallel "$(nproc)" | awk '/Built target/'
}

# For scripts that only need the program.
ensure_filmwave() {
    if [[ -z ${FILMWAVE:-} ]]; then
        [[ -x $filmwave ]] || "$root/jobs/install-dependencies" run
        build_filmwave >/dev/null
    fi
}

# json_value NAME < JSON: a top-level value of what --json printed.
json_value() {
    awk -v key="  \"$1\":" 'index($0, key) == 1 { gsub(/[",]/, "", $2); print $2 }'
}

# The median of the numbers on standard input.
median() {
    sort -g | awk '{ v[NR] = $1 } END { print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2 }'
}
