/* The statistics integrate over time by the trapezoidal rule, a step behind, so that they never see
 * a state that turns out to be broken. */
#include <math.h>

#include "maths/instants.h"
#include "maths/real.h"
#include "solver/solver.h"

fw_status fw_statistics_allocate(fw_solver *solver, fw_error *error) {
    const fw_patch *patch = &solver->domain.patch;
    fw_fields *planes = &solver->statistics.planes;
    FW_TRY(fw_fields_allocate(planes, patch, FW_STATISTICS_PLANES, false, error));
    for (int j = 0; j < patch->nz; j++)
        for (int i = 0; i < patch->nx; i++) {
            fw_row(planes, FW_LOWEST, j)[i] = INFINITY;
            fw_row(planes, FW_HIGHEST, j)[i] = -INFINITY;
        }
    return FW_OK;
}

const fw_statistics *fw_statistics_begin_step(fw_solver *solver, double dt) {
    fw_clock *clock = &solver->clock;
    fw_statistics *statistics = &solver->statistics;
    if (!fw_reached(clock->time, solver->problem.statistics_from))
        return NULL;
    const double weight = clock->owed_weight + dt / 2;
    clock->sampled_time += weight;
    clock->owed_weight = 0;
    statistics->count %= FW_BATCH;
    statistics->samples[statistics->count++] = (fw_sample){weight, weight / clock->sampled_time};
    return statistics;
}

void fw_statistics_catch_up(fw_solver *solver) {
    if (solver->statistics.count % FW_BATCH > 0)
        solver->kernel->add_waiting(&solver->statistics, &solver->domain.patch);
    solver->statistics.count = 0;
}

const double *fw_statistics_row(const void *context, int which, int j, double *buffer) {
    const fw_solver *solver = context;
    const double owed = solver->clock.owed_weight, total = solver->clock.sampled_time + owed,
                 share = total > 0 ? owed / total : 1;
    const double *h = fw_row(&solver->state, FW_H, j),
                 *so_far = fw_row(&solver->statistics.planes, which, j),
                 *mean = fw_row(&solver->statistics.planes, FW_MEAN, j);
    for (int i = 0; i < solver->domain.patch.nx; i++) {
        const double deviation = h[i] - mean[i];
        switch (which) {
        case FW_LOWEST:
            buffer[i] = fw_min(so_far[i], h[i]);
            break;
        case FW_HIGHEST:
            buffer[i] = fw_max(so_far[i], h[i]);
            break;
        case FW_MEAN:
            buffer[i] = mean[i] + share * deviation;
            break;
        default:
            buffer[i] = total > 0
                            ? sqrt((so_far[i] + owed * (1 - share) * deviation * deviation) / total)
                            : 0;
        }
    }
    return buffer;
}
