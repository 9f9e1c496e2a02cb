/* The statistics integrate over time by the trapezoidal rule, a step behind, so that they never see
 * a state that turns out to be broken. */
#include <math.h>

#include "maths/instants.h"
#include "maths/real.h"
#include "zone/zone.h"

fw_status fw_statistics_allocate(fw_zone *zone, fw_error *error) {
    const fw_patch *patch = &zone->domain.patch;
    fw_fields *planes = &zone->statistics.planes;
    FW_TRY(fw_fields_allocate(planes, patch, FW_STATISTICS_PLANES, false, error));
    for (int j = 0; j < patch->nz; j++)
        for (int i = 0; i < patch->nx; i++) {
            fw_row(planes, FW_LOWEST, j)[i] = INFINITY;
            fw_row(planes, FW_HIGHEST, j)[i] = -INFINITY;
        }
    return FW_OK;
}

const fw_statistics *fw_statistics_begin_step(fw_zone *zone, double dt) {
    fw_clock *clock = &zone->clock;
    fw_statistics *statistics = &zone->statistics;
    if (!fw_reached(clock->time, zone->problem.statistics_from))
        return NULL;
    const double weight = clock->owed_weight + dt / 2;
    clock->sampled_time += weight;
    clock->owed_weight = 0;
    statistics->count %= FW_BATCH;
    statistics->samples[statistics->count++] = (fw_sample){weight, weight / clock->sampled_time};
    return statistics;
}

void fw_statistics_catch_up(fw_zone *zone) {
    if (zone->statistics.count % FW_BATCH > 0)
        zone->kernel->add_waiting(&zone->statistics, &zone->domain.patch);
    zone->statistics.count = 0;
}

fw_open_statistics fw_statistics_of(const fw_zone *zone) {
    return (fw_open_statistics){&zone->statistics.planes, zone->state, zone->clock.sampled_time,
                                zone->clock.owed_weight, zone->domain.patch.nx};
}

const double *fw_statistics_row(const void *context, int which, int j, double *buffer) {
    const fw_open_statistics *open = context;
    const double owed = open->owed_weight, total = open->sampled_time + owed,
                 share = total > 0 ? owed / total : 1;
    const double *h = fw_row(&open->film, FW_H, j), *so_far = fw_row(open->planes, which, j),
                 *mean = fw_row(open->planes, FW_MEAN, j);
    for (int i = 0; i < open->nx; i++) {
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
            buffer[i] =
                total > 0
                    ? sqrt(fmax(0, so_far[i] + owed * (1 - share) * deviation * deviation) / total)
                    : 0;
        }
    }
    return buffer;
}
