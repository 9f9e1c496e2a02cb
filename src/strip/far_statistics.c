/* Each time that the wall has moved a whole cell, the far zone's cells are aligned with their
 * places again. Those moments are the samples, so the statistics need no interpolation along x. */
#include <string.h>

#include "maths/crest.h"
#include "maths/instants.h"
#include "strip/far.h"

/* The cells on each side that a crest is found from. */
enum { AROUND = 2 };

static ptrdiff_t row_length(const fw_far *far) {
    return far->zone->domain.patch.nx + FW_MOST_PASSING + FW_PAD;
}

fw_status fw_far_statistics_open(fw_far *far, double from, fw_error *error) {
    fw_far_statistics *statistics = &far->statistics;
    statistics->from = from;
    if (isnan(from))
        return FW_OK;
    FW_TRY(fw_fields_allocate(&statistics->planes, &far->zone->domain.patch, FW_STATISTICS + 1,
                              false, error));
    return FW_NEW(statistics->rows, (ptrdiff_t)2 * FW_SQUARES * row_length(far), error);
}

static fw_fields plane_of(const fw_far *far, int which) {
    fw_fields plane = far->statistics.planes;
    plane.origin = fw_row(&plane, which, 0);
    return plane;
}

static fw_status show_in_plane(fw_far *far, double t, int which, fw_error *error) {
    const fw_fields plane = plane_of(far, which);
    const fw_domain *domain = &far->zone->domain;
    return fw_far_show(far, t, 1, (fw_destination){domain, &plane, {0, domain->grid->cells_x}},
                       error);
}

/* The first sample is at the very start, whether the cells are aligned then or not. */
static fw_status begin(fw_far *far, fw_error *error) {
    fw_far_statistics *statistics = &far->statistics;
    const double dx = far->zone->problem.grid.dx;
    for (int which = 0; which < FW_SQUARES; which++)
        FW_TRY(show_in_plane(far, statistics->from, which, error));
    statistics->next = floor(statistics->from / dx + 1e-9) + 1;
    statistics->sampled_time = (statistics->next * dx - statistics->from) / 2;
    return FW_OK;
}

static const double *thickness_row(const void *context, int after, int j, double *buffer) {
    const fw_zone *zone = context;
    return fw_stored_row(after ? &zone->state : &zone->memory.work, FW_H, j, buffer);
}

/* A crest passes each place between two samples, so a cell beside one stands for its full height.
 */
static void find_crests(const double *h, int count, double *rows, ptrdiff_t length) {
    memcpy(rows + FW_MEAN * length, h, (size_t)count * sizeof *h);
    for (int i = 0; i < count; i++) {
        rows[FW_LOWEST * length + i] = fw_crest_near(h + i, -1);
        rows[FW_HIGHEST * length + i] = fw_crest_near(h + i, 1);
    }
}

static fw_status add_batch(fw_far *far, int ahead, fw_passing *passing, fw_error *error) {
    const fw_zone *zone = far->zone;
    const fw_patch *patch = &zone->domain.patch;
    const int first = patch->first_x + ahead, count = patch->nx + passing->count - 1;
    const ptrdiff_t length = row_length(far);
    double *before = far->statistics.rows, *change = before + FW_SQUARES * length;
    fw_fetch *fetch = &far->transfer.fetch;
    FW_TRY(fw_fetch_columns(fetch, (fw_source){&zone->domain, {thickness_row, zone}, 2},
                            (fw_cell_range){first - AROUND, first + count + AROUND}, error));
    for (int which = 0; which < FW_SQUARES; which++) {
        passing->before[which] = before + which * length;
        passing->change[which] = change + which * length;
    }
    for (int j = 0; j < patch->nz; j++) {
        find_crests(fw_fetched_row(fetch, 0, j) + AROUND, count, before, length);
        find_crests(fw_fetched_row(fetch, 1, j) + AROUND, count, change, length);
        for (int which = 0; which < FW_SQUARES; which++)
#pragma omp simd
            for (int i = 0; i < count; i++)
                change[which * length + i] -= before[which * length + i];
        zone->kernel->add_passing(&far->statistics.planes, j, patch->nx, passing);
    }
    return FW_OK;
}

/* By the trapezoidal rule. */
fw_status fw_far_sample(fw_far *far, double t, fw_error *error) {
    fw_far_statistics *statistics = &far->statistics;
    const double dx = far->zone->problem.grid.dx;
    if (!fw_reached(t, statistics->from))
        return FW_OK;
    FW_TRY(statistics->next == 0 ? begin(far, error) : FW_OK);
    while (fw_reached(t, statistics->next * dx)) {
        const int ahead = (int)(statistics->next - far->zone->clock.shifted);
        fw_passing passing = {.count = 0};
        for (; passing.count < FW_MOST_PASSING && fw_reached(t, statistics->next * dx);
             passing.count++) {
            const double time = statistics->next++ * dx,
                         weight = (fmin(dx, time - statistics->from) + dx) / 2;
            statistics->sampled_time += weight;
            passing.samples[passing.count] = (fw_sample){weight, weight / statistics->sampled_time};
            passing.share_of_step[passing.count] = fw_far_share_of_step(far, time);
        }
        FW_TRY(add_batch(far, ahead, &passing, error));
    }
    return FW_OK;
}

fw_status fw_far_statistics_at(fw_far *far, double t, fw_open_statistics *open, fw_error *error) {
    const fw_far_statistics *statistics = &far->statistics;
    FW_TRY(fw_far_sample(far, t, error));
    /* The last sample has been weighed as if the next were to come, so what is owed may be
     * negative.
     */
    *open = (fw_open_statistics){
        &statistics->planes, plane_of(far, FW_STATISTICS), statistics->sampled_time,
        t - statistics->from - statistics->sampled_time, far->zone->domain.patch.nx};
    return show_in_plane(far, t, FW_STATISTICS, error);
}
