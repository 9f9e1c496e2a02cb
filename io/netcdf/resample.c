#include "io/netcdf/resample.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum { SLOTS = 8 };

fw_ring fw_ring_of(const fw_variable *variable, const fw_extension *extension, fw_axis_name which) {
    const fw_axis *axis = &variable->axis[which];
    return (fw_ring){axis->at, axis->count, extension->period[which],
                     extension->quantity == FW_PRESSURE};
}

static fw_ring_taps taps_at(const fw_ring *ring, double position) {
    return fw_ring_taps_at(ring, isnan(position) ? (ring->at[0] + ring->at[ring->count - 1]) / 2
                                                 : position);
}

fw_span fw_points_used(const fw_ring *ring, const double *positions, int count) {
    int first = INT_MAX, last = 0;
    for (int n = 0; n < count; n++) {
        const fw_ring_taps taps = taps_at(ring, positions[n]);
        for (int k = 0; k < taps.count; k++) {
            first = taps.index[k] < first ? taps.index[k] : first;
            last = taps.index[k] > last ? taps.index[k] : last;
        }
    }
    return (fw_span){first, last + 1 - first};
}

typedef struct {
    const fw_variable *variable;
    const fw_targets *targets;
    bool positive;
    fw_ring_taps *along_x;
    fw_span rows;    /* of the file, that are needed */
    fw_window block; /* that is in `stored` */
    double *stored;
    double *slots; /* the file's rows that were last used, interpolated along x */
    int row_in[SLOTS];
    long used_at[SLOTS], uses;
} resampling;

static double apply(const fw_ring_taps *taps, const double *const *values, ptrdiff_t offset,
                    bool positive) {
    double sum = 0, least = INFINITY;
    for (int k = 0; k < taps->count; k++) {
        sum += taps->weight[k] * values[k][offset];
        least = values[k][offset] < least ? values[k][offset] : least;
    }
    return positive ? fw_kept_positive(sum, least) : sum;
}

static fw_status interpolate_row(resampling *r, int row, double *slot, fw_error *error) {
    fw_window *block = &r->block;
    if (row < block->first_z || row >= block->first_z + block->rows) {
        const int left = r->rows.first + r->rows.count - row,
                  most = fw_rows_at_once(block->columns);
        block->first_z = row;
        block->rows = left < most ? left : most;
        FW_TRY(fw_variable_read(r->variable, *block, r->stored, error));
    }
    const double *stored = r->stored + (ptrdiff_t)(row - block->first_z) * block->columns;
    for (int i = 0; i < r->targets->columns; i++) {
        const fw_ring_taps *taps = &r->along_x[i];
        const double *values[FW_COUNT(taps->index)];
        for (int k = 0; k < taps->count; k++)
            values[k] = stored + (taps->index[k] - block->first_x);
        slot[i] = apply(taps, values, 0, r->positive);
        if (!isfinite(slot[i]))
            return FW_REFUSE(error,
                             "%s: %s is missing or not finite near column %d, in row %d of record "
                             "%d; fill the gap",
                             r->variable->reader->path, r->variable->name.chars, taps->index[0],
                             row, block->record);
    }
    return FW_OK;
}

static fw_status fetch_row(resampling *r, int row, const double **values, fw_error *error) {
    int slot = 0;
    for (int k = 1; k < SLOTS && r->row_in[slot] != row; k++)
        slot = r->row_in[k] == row || r->used_at[k] < r->used_at[slot] ? k : slot;
    double *kept = r->slots + (ptrdiff_t)slot * r->targets->columns;
    const bool held = r->row_in[slot] == row;
    r->row_in[slot] = row;
    r->used_at[slot] = ++r->uses;
    *values = kept;
    return held ? FW_OK : interpolate_row(r, row, kept, error);
}

static fw_status resample(resampling *r, const fw_extension *extension, fw_error *error) {
    const fw_targets *targets = r->targets;
    const fw_ring x = fw_ring_of(r->variable, extension, FW_ALONG_X),
                  z = fw_ring_of(r->variable, extension, FW_ALONG_Z);
    const fw_span columns = fw_points_used(&x, targets->x, targets->columns);
    r->rows = fw_points_used(&z, targets->z, targets->rows);
    r->block.first_x = columns.first;
    r->block.columns = columns.count;
    FW_TRY(FW_NEW(r->along_x, targets->columns, error));
    FW_TRY(FW_NEW(r->stored, fmin(r->rows.count, fw_rows_at_once(columns.count)) * columns.count,
                  error));
    FW_TRY(FW_NEW(r->slots, (size_t)SLOTS * (size_t)targets->columns, error));
    for (int i = 0; i < targets->columns; i++)
        r->along_x[i] = taps_at(&x, targets->x[i]);
    for (int k = 0; k < SLOTS; k++)
        r->row_in[k] = -1;
    for (int j = 0; j < targets->rows; j++) {
        const fw_ring_taps across = taps_at(&z, targets->z[j]);
        const double *rows[FW_COUNT(across.index)];
        for (int k = 0; k < across.count; k++)
            FW_TRY(fetch_row(r, across.index[k], &rows[k], error));
        for (int i = 0; i < targets->columns; i++)
            targets->values[j * targets->stride + i] = apply(&across, rows, i, r->positive);
    }
    return FW_OK;
}

fw_status fw_resample(const fw_variable *variable, const fw_extension *extension, int record,
                      const fw_targets *targets, fw_error *error) {
    resampling r = {.variable = variable,
                    .targets = targets,
                    .positive = extension->quantity == FW_THICKNESS,
                    .block.record = record};
    const fw_status status = resample(&r, extension, error);
    free(r.along_x);
    free(r.stored);
    free(r.slots);
    return status;
}
