#include "run/probes.h"

#include <stdlib.h>

#include "io/case/output_times.h"

enum { BLOCK = 256 };

fw_status fw_probes_open(fw_probes *probes, const fw_case *setup, const fw_solver *solver,
                         fw_error *error) {
    probes->points = &setup->output.probes;
    const int64_t count = setup->output.probes.count,
                  kept = solver->domain->rank == 0 ? fw_probe_sample_count(setup) : 0;
    fw_status status = FW_NEW(probes->series.values, kept * count, error);
    if (status == FW_OK)
        status = FW_NEW(probes->block, BLOCK * count, error);
    return fw_agree(solver->domain->comm, status, error);
}

void fw_probes_close(fw_probes *probes) {
    free(probes->series.values);
    free(probes->block);
}

void fw_probes_sample(fw_probes *probes, const fw_solver *solver, double t) {
    const fw_points *points = probes->points;
    double *row = probes->block + (ptrdiff_t)probes->waiting++ * points->count;
    for (int k = 0; k < points->count; k++)
        row[k] = fw_solver_thickness_at(solver, points->at[k].x, points->at[k].z, t);
    if (probes->waiting == BLOCK)
        fw_probes_collect(probes, solver);
}

void fw_probes_collect(fw_probes *probes, const fw_solver *solver) {
    const int count = probes->points->count;
    double *end =
        solver->domain->rank == 0 ? probes->series.values + probes->series.count * count : NULL;
    if (probes->waiting > 0)
        MPI_Reduce(probes->block, end, probes->waiting * count, MPI_DOUBLE, MPI_SUM, 0,
                   solver->domain->comm);
    probes->series.count += probes->waiting;
    probes->waiting = 0;
}
