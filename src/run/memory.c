#include "run/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "io/case/output_times.h"
#include "solver/solver.h"

double fw_memory_per_rank(const fw_case *setup, const fw_problem *problem, fw_layout layout) {
    return fw_solver_bytes(problem, layout) + fw_probe_bytes(setup);
}

/* The number that follows `label` at the start of a line of the file; infinite if there is none. */
static double number_in(const char *path, const char *label) {
    FILE *file = fopen(path, "r");
    char line[256], *end = NULL;
    double number = INFINITY;
    while (file && isinf(number) && fgets(line, sizeof line, file))
        if (fw_starts_with(line, label)) {
            const double read = strtod(line + strlen(label), &end);
            number = end > line + strlen(label) ? read : INFINITY;
        }
    if (file)
        fclose(file);
    return number;
}

/* The tightest limit of this process's control groups, which is how SLURM enforces --mem. */
static double group_limit(void) {
    FILE *groups = fopen("/proc/self/cgroup", "r");
    char line[1024], path[1200];
    double limit = INFINITY;
    while (groups && fgets(line, sizeof line, groups)) {
        const bool unified = fw_starts_with(line, "0::");
        char *group = unified || strstr(line, ":memory:") ? strchr(fw_trim(line), '/') : NULL;
        for (char *cut = group ? group + strlen(group) : NULL; cut; cut = strrchr(group, '/')) {
            *cut = '\0';
            snprintf(path, sizeof path,
                     unified ? "/sys/fs/cgroup%s/memory.max"
                             : "/sys/fs/cgroup/memory%s/memory.limit_in_bytes",
                     group);
            limit = fmin(limit, number_in(path, ""));
        }
    }
    if (groups)
        fclose(groups);
    return limit;
}

fw_status fw_check_memory(MPI_Comm comm, const fw_settings *settings, double each, int busy,
                          fw_error *error) {
    const double negligible = 16e6;
    if (each < negligible)
        return FW_OK;
    MPI_Comm node;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    const int neighbours = fw_ranks(node) < busy ? fw_ranks(node) : busy;
    MPI_Comm_free(&node);
    struct rlimit own;
    double available = fmin(1024 * number_in("/proc/meminfo", "MemAvailable:"), group_limit());
    if (getrlimit(RLIMIT_AS, &own) == 0)
        available = fmin(available, neighbours * (double)own.rlim_cur);
    const fw_status status =
        each * neighbours <= available
            ? FW_OK
            : FW_REFUSE(error,
                        "%s: the run needs %s of memory on a node with %d of its ranks, which has "
                        "%s available; use more nodes or fewer cells",
                        fw_settings_origin(settings, "grid.cells_x").chars,
                        fw_readable_bytes(each * neighbours).chars, neighbours,
                        fw_readable_bytes(available).chars);
    return fw_agree(comm, status, error);
}
