/* Sums over the whole film. They come out the same on any ranks. */
#include <math.h>

#include "grid/grading.h"
#include "kernel/blend.h"
#include "model/equations/integral.h"
#include "solver/solver.h"

enum { BLOCK = 256 };

double fw_solver_volume(const fw_solver *solver) {
    const fw_grid *grid = &solver->problem.grid;
    const fw_patch *patch = &solver->domain.patch;
    fw_exact_sum sum =
        fw_exact_sum_start(solver->clock.extremes[FW_THICKEST] * (fw_largest_size(grid) / grid->dx),
                           fw_cell_count(grid));
    for (int j = 0; j < patch->nz; j++)
        for (int first = 0; first < patch->nx; first += BLOCK) {
            const int count = patch->nx - first < BLOCK ? patch->nx - first : BLOCK;
            const double *h = fw_row(&solver->state, FW_H, j) + first;
            double weighted[BLOCK];
            for (int k = 0; k < count && fw_is_graded(grid); k++)
                weighted[k] = h[k] * (fw_cell_size(grid, patch->first_x + first + k) / grid->dx);
            fw_exact_sum_add(&sum, fw_is_graded(grid) ? weighted : h, count);
        }
    return fw_exact_sum_total(solver->domain.comm, &sum) * grid->dx * grid->dz;
}

/* Of the face between h[0] and h[step]. */
static double low_order_weight(const fw_solver *solver, const double *h, ptrdiff_t step,
                               double drift) {
    const fw_scheme *scheme = &solver->problem.scheme;
    const fw_blend blend = fw_blend_for(solver->columns.gentle);
    const double before = h[0] - h[-step], here = h[step] - h[0], after = h[2 * step] - h[step];
    switch (scheme->name) {
    case FW_HIGH_ORDER:
        return 1 - fw_min(fw_smoothness(h[-step] + h[step], 1 / h[0], blend, 1),
                          fw_smoothness(h[0] + h[2 * step], 1 / h[step], blend, 1));
    case FW_BLENDED:
        return 1 - fw_limit(scheme->limiter, before, here, after, drift);
    default:
        return scheme->name == FW_LAX_FRIEDRICHS;
    }
}

double fw_low_order_share(const fw_solver *solver) {
    const fw_problem *problem = &solver->problem;
    const fw_patch *patch = &solver->domain.patch;
    const double thickest = solver->clock.extremes[FW_THICKEST];
    if (fw_range_of_h(&solver->clock) < 1e-9 * thickest) /* flat */
        return 0;
    fw_exact_sum all = fw_exact_sum_start(4 * thickest, fw_cell_count(&problem->grid)), low = all;
    for (int j = 0; j < patch->nz; j++)
        for (int first = 0;
             first < patch->nx && solver->boundary.sponge_z[j + patch->ghost_rows] == 0;
             first += BLOCK) {
            const int count = patch->nx - first < BLOCK ? patch->nx - first : BLOCK;
            double variation[BLOCK] = {0}, carried[BLOCK] = {0};
            for (int k = 0, i = first; k < count; k++, i++)
                for (int field = FW_QX;
                     field < patch->fields && solver->boundary.sponge_x.origin[i] == 0; field++) {
                    const double *h = fw_row(&solver->state, FW_H, j) + i,
                                 rate = fw_row(&solver->state, field, j)[i];
                    const ptrdiff_t step = field == FW_QX ? 1 : patch->stride;
                    const double drift =
                        field == FW_QX
                            ? integral_drift(fw_profile_x(*h, rate, problem->film.alpha, 0, false))
                            : rate;
                    variation[k] += fabs(h[step] - h[0]);
                    carried[k] += fabs(h[step] - h[0]) * low_order_weight(solver, h, step, drift);
                }
            fw_exact_sum_add(&all, variation, count);
            fw_exact_sum_add(&low, carried, count);
        }
    const double total = fw_exact_sum_total(solver->domain.comm, &all),
                 part = fw_exact_sum_total(solver->domain.comm, &low);
    return total > 0 ? part / total : 0;
}
