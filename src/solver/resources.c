#include "solver/resources.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "io/case/case.h"
#include "io/netcdf/checkpoint.h"
#include "kernel/march.h"
#include "model/jet.h"
#include "model/schedule.h"
#include "solver/gas.h"

/* Planes of gas, counting a field as spanwise whenever it might be. */
static int gas_planes(const fw_case *c) {
    const unsigned filed = c->gas.file ? FW_USES_Z | FW_USES_T : 0, jet_uses = fw_jet_uses(c);
    const unsigned pressure = c->gas.pressure.uses | jet_uses | filed,
                   shear_x = c->gas.shear_x.uses | jet_uses | filed,
                   shear_z = c->gas.shear_z.uses | filed;
    const int snapshots = (pressure | shear_x | shear_z) & FW_USES_T ? fw_gas_snapshots(c) : 1;
    return (pressure & FW_USES_Z ? 1 + 2 * snapshots : 0) + (shear_x & FW_USES_Z ? snapshots : 0) +
           (shear_z & FW_USES_Z ? snapshots : 0) + (filed ? 6 : 0);
}

static int statistics_planes(const fw_case *c) {
    return isnan(c->output.statistics_from) ? 0 : FW_STATISTICS;
}

static double probe_bytes(const fw_case *c) {
    return 8.0 * (double)fw_probe_sample_count(c) * (c->output.probes.count + 1);
}

double fw_memory_per_rank(const fw_case *c, fw_layout layout) {
    const fw_patch patch = fw_layout_largest(&c->grid, layout);
    const int planes = 2 * patch.fields + (statistics_planes(c) ? FW_STATISTICS_PLANES : 0) +
                       gas_planes(c),
              rows = 4;
    const size_t ghosts =
        fw_fusing_pays(c, &patch) ? (FW_STAGES - 1) * fw_ghost_store_size(&patch) : 0;
    return 8 * ((double)planes * (double)patch.size + (double)rows * (double)patch.stride +
                (double)ghosts + FW_WORKSPACE) +
           probe_bytes(c);
}

double fw_result_bytes(const fw_case *c) {
    const double cells = fw_cell_count(&c->grid), header = 12288;
    double record = 24;
    for (int field = 0; field < FW_RECORD_FIELDS; field++)
        record += fw_records_hold(c, field) * cells * (c->output.precision == FW_SINGLE ? 4 : 8);
    return header + 8.0 * (c->grid.cells_x + c->grid.cells_z) + 8 * cells * statistics_planes(c) +
           probe_bytes(c) + record * (double)fw_record_count(c);
}

double fw_checkpoint_bytes(const fw_case *c) {
    return 12288 +
           8 * fw_cell_count(&c->grid) *
               ((fw_is_3d(&c->grid) ? FW_FIELDS : FW_QZ) + statistics_planes(c)) +
           probe_bytes(c);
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

fw_status fw_check_memory(MPI_Comm comm, const fw_case *c, fw_layout layout, fw_error *error) {
    const double each = fw_memory_per_rank(c, layout), negligible = 16e6;
    if (each < negligible)
        return FW_OK;
    MPI_Comm node;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    const int neighbours = fw_ranks(node);
    MPI_Comm_free(&node);
    struct rlimit own;
    double available = fmin(1024 * number_in("/proc/meminfo", "MemAvailable:"), group_limit());
    if (getrlimit(RLIMIT_AS, &own) == 0)
        available = fmin(available, neighbours * (double)own.rlim_cur);
    const fw_status status =
        each * neighbours <= available
            ? FW_OK
            : FW_REFUSE_KEY(c, "grid.cells_x", error,
                            "the run needs %s of memory on a node with %d of its ranks, which has "
                            "%s available; use more nodes or fewer cells",
                            fw_readable_bytes(each * neighbours).chars, neighbours,
                            fw_readable_bytes(available).chars);
    return fw_agree(comm, status, error);
}

fw_status fw_check_disk(const fw_case *c, fw_error *error) {
    fw_path checkpoint;
    FW_TRY(fw_checkpoint_path(c, &checkpoint, error));
    /* A new checkpoint stands beside the previous one for a moment. */
    const bool checkpoints = isfinite(c->checkpoint.every) || isfinite(c->time.wall_limit);
    const double needed = fw_result_bytes(c) + (checkpoints ? 2 * fw_checkpoint_bytes(c) : 0);
    const double room = fw_free_space(c->output.file) +
                        fmax(0, (double)fw_file_size(c->output.file)) +
                        fmax(0, (double)fw_file_size(checkpoint.chars));
    if (needed <= room)
        return FW_OK;
    return FW_FAIL(error, FW_IO_FAILURE,
                   "%s: result and checkpoints need %s, but the disk has space for %s; free some, "
                   "raise output.every, or set output.precision = single",
                   c->output.file, fw_readable_bytes(needed).chars, fw_readable_bytes(room).chars);
}
