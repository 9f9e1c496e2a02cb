# shellcheck shell=bash
# What the scripts of a checkout share. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${FILMWAVE_BUILD:-$root/build}
filmwave=${FILMWAVE:-$build/filmwave}

# Where jobs/install-dependencies puts a conda environment. Once it is there, it is used.
environment=${FILMWAVE_ENVIRONMENT:-$root/.environment}
use_environment() {
    [[ -x $environment/bin/mpicc ]] || return 0
    export PATH=$environment/bin:$PATH CMAKE_PREFIX_PATH=$environment CC=$environment/bin/cc
    export OMPI_CC=$CC MPICH_CC=$CC PKG_CONFIG_PATH=$environment/lib/pkgconfig
}
use_environment

install_dependencies() {
    "$root/jobs/install-dependencies" "$@" && use_environment
}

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
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe mpirun -n "$@"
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
        [[ -x $filmwave ]] || install_dependencies run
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
