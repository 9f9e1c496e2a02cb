#include "run/probes.h"

#include <math.h>
#include <stdlib.h>

#include "grid/grading.h"
#include "io/case/output_times.h"
#include "maths/periodic_interpolation.h"

enum { BLOCK = 256 };

fw_status fw_probes_open(fw_probes *probes, const fw_case *setup, const fw_solver *solver,
                         fw_error *error) {
    probes->points = &setup->output.probes;
    const int64_t count = setup->output.probes.count,
                  kept = solver->domain.rank == 0 ? fw_probe_sample_count(setup) : 0;
    fw_status status = FW_NEW(probes->series.values, kept * count, error);
    if (status == FW_OK)
        status = FW_NEW(probes->block, BLOCK * count, error);
    return fw_agree(solver->domain.comm, status, error);
}

void fw_probes_close(fw_probes *probes) {
    free(probes->series.values);
    free(probes->block);
}

/* The cell centre at or before a position, and the share of the next one. Within half a cell of an
 * edge that is not periodic, the last cell's value holds. */
static int locate(double index, int cells, bool periodic, double *share) {
    index = periodic ? index : fmin(fmax(index, 0), cells - 1);
    const double before = floor(index + 1e-9);
    *share = index - before < 1e-9 ? 0 : index - before;
    return fw_wrap((int)before, cells);
}

static double along_row(const fw_solver *solver, int i, int j, double right, double t) {
    const double h = fw_thickness_within_step(solver, i, j, t);
    return h + right * (fw_thickness_within_step(solver, i + 1, j, t) - h);
}

/* 0 on all ranks but the one that holds the point. */
static double thickness_at(const fw_solver *solver, double x, double z, double t) {
    const fw_problem *problem = &solver->problem;
    const fw_patch *patch = &solver->domain.patch;
    double right, above;
    const int i = locate(fw_index_at(&problem->grid, x), problem->grid.cells_x,
                         problem->boundary.x == FW_X_PERIODIC, &right) -
                  patch->first_x;
    const int j = locate(z / problem->grid.dz - 0.5, problem->grid.cells_z,
                         problem->boundary.z == FW_Z_PERIODIC, &above) -
                  patch->first_z;
    if (i < 0 || i >= patch->nx || j < 0 || j >= patch->nz)
        return 0;
    const double low = along_row(solver, i, j, right, t),
                 high = above > 0 ? along_row(solver, i, j + 1, right, t) : low;
    return low + above * (high - low);
}

void fw_probes_sample(fw_probes *probes, const fw_solver *solver, double t) {
    const fw_points *points = probes->points;
    double *row = probes->block + (ptrdiff_t)probes->waiting++ * points->count;
    for (int k = 0; k < points->count; k++)
        row[k] = thickness_at(solver, points->at[k].x, points->at[k].z, t);
    if (probes->waiting == BLOCK)
        fw_probes_collect(probes, solver);
}

void fw_probes_collect(fw_probes *probes, const fw_solver *solver) {
    const int count = probes->points->count;
    double *end =
        solver->domain.rank == 0 ? probes->series.values + probes->series.count * count : NULL;
    if (probes->waiting > 0)
        MPI_Reduce(probes->block, end, probes->waiting * count, MPI_DOUBLE, MPI_SUM, 0,
                   solver->domain.comm);
    probes->series.count += probes->waiting;
    probes->waiting = 0;
}
