#include "strip/far.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "grid/grading.h"
#include "maths/instants.h"
#include "maths/periodic_interpolation.h"

fw_status fw_far_open(fw_far *far, MPI_Comm comm, const fw_problem *problem, fw_layout layout,
                      int band, double statistics_from, fw_error *error) {
    far->band = band;
    FW_TRY(fw_zone_open(comm, problem, layout, &far->zone, error));
    return fw_agree(comm, fw_far_statistics_open(far, statistics_from, error), error);
}

void fw_far_close(fw_far *far) {
    fw_zone_free(far->zone);
    fw_transfer_close(&far->transfer);
    fw_fields_free(&far->statistics.planes);
    free(far->statistics.rows);
    *far = (fw_far){0};
}

/* By whole cells, which is exact. */
static fw_status shift_back(fw_far *far, fw_error *error) {
    fw_zone *zone = far->zone;
    const fw_patch *patch = &zone->domain.patch;
    const double cells =
        floor(zone->clock.time / zone->problem.grid.dx + 1e-9) - zone->clock.shifted;
    if (cells < 1)
        return FW_OK;
    const int first = patch->first_x + (int)fmod(cells, zone->problem.grid.cells_x);
    FW_TRY(fw_fetch_columns(&far->transfer.fetch,
                            (fw_source){&zone->domain, fw_rows_of(&zone->state), patch->fields},
                            (fw_cell_range){first, first + patch->nx}, error));
    for (int field = 0; field < patch->fields; field++)
        for (int j = 0; j < patch->nz; j++)
            memmove(fw_row(&zone->state, field, j), fw_fetched_row(&far->transfer.fetch, field, j),
                    (size_t)patch->nx * sizeof(double));
    zone->clock.shifted += cells;
    return FW_OK;
}

static fw_status fill_band(fw_far *far, const fw_zone *near, fw_error *error) {
    fw_zone *zone = far->zone;
    const fw_patch *patch = &zone->domain.patch;
    const int cells = zone->problem.grid.cells_x;
    const fw_cell_range band = {cells - far->band, cells}, own = fw_columns_in(patch, band);
    FW_TRY(fw_transfer_fields(&far->transfer,
                              (fw_source){&near->domain, fw_rows_of(&near->state), patch->fields},
                              (fw_destination){&zone->domain, &zone->state, band,
                                               fw_zone_drifted(zone, zone->clock.time)},
                              error));
    for (int j = 0; j < patch->nz; j++)
        for (int i = own.first; i < own.end; i++)
            fw_row(&zone->state, FW_QX, j)[i] -=
                zone->problem.drift * fw_row(&zone->state, FW_H, j)[i];
    return FW_OK;
}

fw_status fw_far_realign(fw_far *far, const fw_zone *near, fw_error *error) {
    fw_zone *zone = far->zone;
    FW_TRY(shift_back(far, error));
    zone->last_step = 0; /* the film from before it has stayed behind */
    if (!near)
        return FW_OK;
    FW_TRY(fill_band(far, near, error));
    fw_gas_align(&zone->gas, zone->clock.shifted * zone->problem.grid.dx);
    const int first = zone->problem.grid.cells_x - far->band - zone->domain.patch.first_x;
    return fw_zone_measure_from(zone, first > 0 ? first : 0, error);
}

fw_status fw_far_rest(fw_far *far, fw_error *error) {
    fw_zone *zone = far->zone;
    far->before = zone->clock;
    fw_gas_align(&zone->gas, zone->clock.shifted * zone->problem.grid.dx);
    return fw_zone_fill_ghosts(zone, error);
}

fw_status fw_far_step(fw_far *far, fw_error *error) {
    FW_TRY(fw_far_rest(far, error));
    /* The step does not land on the run's end, so that a longer run has the same bits. */
    const double end = far->zone->problem.time.end;
    const fw_status status = fw_zone_step(far->zone, INFINITY, error);
    if (status == FW_OK || fw_reached(far->zone->clock.time, end))
        return status;
    FW_TRY(fw_far_rest(far, error)); /* the gas need have no value after the end */
    return fw_zone_step(far->zone, end, error);
}

double fw_far_share_of_step(const fw_far *far, double t) {
    const fw_zone *zone = far->zone;
    return zone->last_step == 0 || fw_reached(t, zone->clock.time)
               ? 1
               : (t - far->before.time) / zone->last_step;
}

typedef struct {
    const fw_zone *zone;
    double share;
} moment;

/* Each cell changes slowly, so a straight line through the step is enough. */
static double value_at(moment now, int field, int i, int j) {
    const double after = fw_row(&now.zone->state, field, j)[i];
    return now.share == 1
               ? after
               : after + (1 - now.share) * (fw_row(&now.zone->memory.work, field, j)[i] - after);
}

static const double *row_at(const void *context, int field, int j, double *buffer) {
    const moment now = *(const moment *)context;
    const int nx = now.zone->domain.patch.nx;
    for (int i = 0; i < nx; i++)
        buffer[i] = value_at(now, field, i, j);
    for (int i = 0; i < nx && field == FW_QX; i++)
        buffer[i] += now.zone->problem.drift * value_at(now, FW_H, i, j);
    return buffer;
}

fw_status fw_far_show(fw_far *far, double t, int count, fw_destination to, fw_error *error) {
    const moment now = {far->zone, fw_far_share_of_step(far, t)};
    to.ahead = -fw_zone_drifted(far->zone, t);
    return fw_transfer_fields(&far->transfer,
                              (fw_source){&far->zone->domain, {row_at, &now}, count}, to, error);
}

bool fw_far_thickness(const fw_far *far, double x, fw_cell_range rows, double t, double *h) {
    const fw_zone *zone = far->zone;
    const fw_grid *grid = &zone->problem.grid;
    const fw_six_taps taps =
        fw_six_taps_at(fw_index_at(grid, x - fw_zone_drifted(zone, t)), INT_MIN, INT_MAX);
    const int i = fw_wrap(taps.first + FW_TAPS_BEFORE, grid->cells_x) - zone->domain.patch.first_x;
    if (i < 0 || i >= zone->domain.patch.nx)
        return false;
    const moment now = {zone, fw_far_share_of_step(far, t)};
    for (int j = rows.first; j < rows.end; j++) {
        double values[FW_TAPS];
        for (int k = 0; k < FW_TAPS; k++)
            values[k] = value_at(now, FW_H, i - FW_TAPS_BEFORE + k, j);
        h[j - rows.first] = fw_tapped(&taps, values);
    }
    return true;
}
