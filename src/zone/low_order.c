/* Where the scheme is of first order. The sums come out the same on any ranks. */
#include <math.h>

#include "kernel/blend.h"
#include "model/equations/integral.h"
#include "zone/zone.h"

enum { BLOCK = 256 };

/* Of the face between h[0] and h[step]. */
static double low_order_weight(const fw_zone *zone, const double *h, ptrdiff_t step, double drift) {
    const fw_scheme *scheme = &zone->problem.scheme;
    const fw_blend blend = fw_blend_for(zone->columns.gentle);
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

fw_variation fw_variation_of(const fw_zone *zone) {
    const fw_problem *problem = &zone->problem;
    const fw_patch *patch = &zone->domain.patch;
    const double thickest = zone->clock.extremes[FW_THICKEST];
    if (fw_range_of_h(&zone->clock) < 1e-9 * thickest) /* flat */
        return (fw_variation){0};
    fw_exact_sum all = fw_exact_sum_start(4 * thickest, fw_cell_count(&problem->grid)), low = all;
    for (int j = 0; j < patch->nz; j++)
        for (int first = 0;
             first < patch->nx && zone->boundary.sponge_z[j + patch->ghost_rows] == 0;
             first += BLOCK) {
            const int count = patch->nx - first < BLOCK ? patch->nx - first : BLOCK;
            double variation[BLOCK] = {0}, carried[BLOCK] = {0};
            for (int k = 0, i = first; k < count; k++, i++)
                for (int field = FW_QX;
                     field < patch->fields && zone->boundary.sponge_x.origin[i] == 0; field++) {
                    const double *h = fw_row(&zone->state, FW_H, j) + i,
                                 rate = fw_row(&zone->state, field, j)[i];
                    const ptrdiff_t step = field == FW_QX ? 1 : patch->stride;
                    const double drift =
                        field == FW_QX
                            ? integral_drift(fw_profile_x(*h, rate, problem->film.alpha, 0, false))
                            : rate;
                    variation[k] += fabs(h[step] - h[0]);
                    carried[k] += fabs(h[step] - h[0]) * low_order_weight(zone, h, step, drift);
                }
            fw_exact_sum_add(&all, variation, count);
            fw_exact_sum_add(&low, carried, count);
        }
    const double total = fw_exact_sum_total(zone->domain.group, &all);
    return (fw_variation){total, fw_exact_sum_total(zone->domain.group, &low)};
}
