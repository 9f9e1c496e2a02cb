#include "io/netcdf/resample.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/interpolation.h"

static fw_status factor_of(const fw_reader *reader, const char *name, const char *unit,
                           fw_quantity quantity, fw_units *units, const fw_scales *scales,
                           double *factor, fw_error *error) {
    char place[1024];
    snprintf(place, sizeof place, "%.900s: %s", reader->path, name);
    return fw_error_locate(error, fw_unit_in_model(units, unit, quantity, scales, factor, error),
                           place);
}

fw_status fw_resample_open(fw_reader *reader, const char *path, fw_units *units,
                           const fw_scales *scales, fw_error *error) {
    static const char *const names[FW_AXES] = {"x", "z", "time"};
    FW_TRY(fw_reader_open(reader, path, error));
    for (int which = 0; which < FW_AXES; which++) {
        fw_axis *axis = &reader->axis[which];
        double factor = 1;
        if (axis->count > 1)
            FW_TRY(factor_of(reader, names[which], axis->unit.chars,
                             which == FW_ALONG_TIME ? FW_TIME : FW_LENGTH, units, scales, &factor,
                             error));
        for (int k = 0; k < axis->count; k++)
            axis->at[k] *= factor;
    }
    return FW_OK;
}

fw_status fw_resample_variable(const fw_reader *reader, const char *name, fw_quantity quantity,
                               fw_units *units, const fw_scales *scales, fw_variable *variable,
                               fw_error *error) {
    double factor = 1;
    FW_TRY(fw_reader_variable(reader, name, variable, error));
    FW_TRY(factor_of(reader, name, variable->unit.chars, quantity, units, scales, &factor, error));
    variable->scale *= factor;
    variable->offset *= factor;
    return FW_OK;
}

bool fw_resample_covers(const fw_reader *reader, fw_axis_name which, double length) {
    const fw_axis *axis = &reader->axis[which];
    return fw_axis_start(axis->at, axis->count) <= 0.01 * length &&
           fw_axis_end(axis->at, axis->count) >= 0.99 * length;
}

static fw_taps taps_along(const fw_reader *reader, const fw_variable *variable, fw_axis_name which,
                          double position) {
    const fw_axis *axis = &reader->axis[which];
    if (variable->place[which] < 0)
        return (fw_taps){.count = 1, .weight = {1}};
    return fw_taps_at(axis->at, axis->count,
                      isnan(position) ? (axis->at[0] + axis->at[axis->count - 1]) / 2 : position);
}

/* The file's rows in use, interpolated along x. Row r of the file lives in slot r % 4. */
typedef struct {
    fw_taps *along_x;
    fw_window window;
    double *read, *slots;
    int held[4];
} row_cache;

static fw_status fetch_row(const fw_reader *reader, const fw_variable *variable,
                           const fw_targets *targets, row_cache *cache, int row, fw_error *error) {
    if (cache->held[row % 4] == row)
        return FW_OK;
    cache->held[row % 4] = cache->window.first_z = row;
    FW_TRY(fw_reader_get(reader, variable, cache->window, cache->read, error));
    double *slot = cache->slots + (ptrdiff_t)(row % 4) * targets->columns;
    for (int i = 0; i < targets->columns; i++) {
        slot[i] = fw_taps_apply(&cache->along_x[i],
                                cache->read + cache->along_x[i].first - cache->window.first_x, 1,
                                targets->positive);
        if (!isfinite(slot[i]))
            return FW_REFUSE(
                error,
                "%s: %s is missing or not finite near x = %g, in row %d of record %d; fill the gap",
                reader->path, variable->name, targets->x[i], row, cache->window.record);
    }
    return FW_OK;
}

static fw_status resample_with(const fw_reader *reader, const fw_variable *variable,
                               const fw_targets *targets, row_cache *cache, fw_error *error) {
    FW_TRY(FW_NEW(cache->along_x, targets->columns, error));
    int first = INT_MAX, end = 0;
    for (int i = 0; i < targets->columns; i++) {
        const fw_taps taps = cache->along_x[i] =
            taps_along(reader, variable, FW_ALONG_X, targets->x[i]);
        first = taps.first < first ? taps.first : first;
        end = taps.first + taps.count > end ? taps.first + taps.count : end;
    }
    cache->window.first_x = first;
    cache->window.columns = end - first;
    FW_TRY(FW_NEW(cache->read, end - first, error));
    FW_TRY(FW_NEW(cache->slots, (size_t)4 * (size_t)targets->columns, error));
    for (int j = 0; j < targets->rows; j++) {
        const fw_taps across = taps_along(reader, variable, FW_ALONG_Z, targets->z[j]);
        for (int k = 0; k < across.count; k++)
            FW_TRY(fetch_row(reader, variable, targets, cache, across.first + k, error));
        for (int i = 0; i < targets->columns; i++) {
            double column[4];
            for (int k = 0; k < across.count; k++)
                column[k] =
                    cache->slots[(ptrdiff_t)((across.first + k) % 4) * targets->columns + i];
            targets->values[j * targets->stride + i] =
                fw_taps_apply(&across, column, 1, targets->positive);
        }
    }
    return FW_OK;
}

fw_status fw_resample(const fw_reader *reader, const fw_variable *variable, int record,
                      const fw_targets *targets, fw_error *error) {
    row_cache cache = {.window = {.record = record, .rows = 1}, .held = {-1, -1, -1, -1}};
    const fw_status status = resample_with(reader, variable, targets, &cache, error);
    free(cache.along_x);
    free(cache.read);
    free(cache.slots);
    return status;
}
