#include "solver/gas_file.h"

#include <math.h>

#include "io/case/case.h"
#include "model/interpolation.h"

static const char *const names[FW_GAS_FIELDS][4] = {
    {"pressure", "p", NULL}, {"shear_x", "tau_x", "tx", NULL}, {"shear_z", "tau_z", "tz", NULL}};

static fw_status find_field(fw_gas_file *file, int field, fw_units *units, fw_error *error) {
    const char *const *name = names[field];
    while (*name && !fw_reader_has(&file->reader, *name))
        name++;
    file->present[field] = *name != NULL;
    if (!*name)
        return FW_OK;
    fw_variable *variable = &file->variable[field];
    FW_TRY(fw_resample_variable(&file->reader, *name, field == 0 ? FW_PRESSURE : FW_SHEAR, units,
                                &file->c->scales, variable, error));
    const fw_axis *axis = file->reader.axis;
    const bool spanwise =
        variable->place[FW_ALONG_Z] >= 0 && axis[FW_ALONG_Z].count > 1 && fw_is_3d(&file->c->grid);
    const bool unsteady = variable->place[FW_ALONG_TIME] >= 0 && axis[FW_ALONG_TIME].count > 1;
    file->uses[field] = (spanwise ? FW_USES_Z : 0) | (unsteady ? FW_USES_T : 0);
    FW_TRY(fw_fields_allocate(&file->before.field[field], file->patch, 1, !spanwise, error));
    return axis[FW_ALONG_TIME].count > 1
               ? fw_fields_allocate(&file->after.field[field], file->patch, 1, !spanwise, error)
               : FW_OK;
}

static fw_status check_times(const fw_gas_file *file, fw_error *error) {
    const fw_case *c = file->c;
    const fw_axis *time = &file->reader.axis[FW_ALONG_TIME];
    const double first = time->at[0], last = time->at[time->count - 1],
                 slack = 1e-6 * (last - first);
    if (time->count > 1 && c->gas.period < last - first - slack)
        return FW_REFUSE_KEY(
            c, "gas.period", error,
            "%g is shorter than the %g that gas.file spans; give the file one period",
            c->gas.period, last - first);
    if (time->count > 1 && isnan(c->gas.period) && (first > slack || last < c->time.end - slack))
        return FW_REFUSE_KEY(c, "gas.file", error,
                             "it covers t = %g to %g, but the run 0 to %g; shorten time.end, or "
                             "set gas.period to repeat it",
                             first, last, c->time.end);
    return FW_OK;
}

fw_status fw_gas_file_open(fw_gas_file *file, const fw_case *c, const fw_patch *patch,
                           fw_error *error) {
    *file = (fw_gas_file){.c = c, .patch = patch, .before.record = -1, .after.record = -1};
    fw_units units = {0};
    fw_status status = fw_resample_open(&file->reader, c->gas.file, &units, &c->scales, error);
    for (int field = 0; field < FW_GAS_FIELDS && status == FW_OK; field++)
        status = find_field(file, field, &units, error);
    fw_units_close(&units);
    if (status == FW_OK && !file->present[0] && !file->present[1] && !file->present[2])
        status = FW_REFUSE(error, "%s has no variable pressure, shear_x or shear_z; rename yours",
                           c->gas.file);
    FW_TRY(fw_error_locate(error, status, fw_settings_origin(c->settings, "gas.file").chars));
    return check_times(file, error);
}

void fw_gas_file_close(fw_gas_file *file) {
    fw_reader_close(&file->reader);
    for (int field = 0; field < FW_GAS_FIELDS; field++) {
        fw_fields_free(&file->before.field[field]);
        fw_fields_free(&file->after.field[field]);
    }
}

static fw_status load(fw_gas_file *file, fw_gas_level *level, int record, const double *x,
                      const double *z, fw_error *error) {
    static const double mid_span = NAN;
    const fw_patch *patch = file->patch;
    for (int field = 0; field < FW_GAS_FIELDS && level->record != record; field++) {
        if (!file->present[field])
            continue;
        const bool spanwise = file->uses[field] & FW_USES_Z;
        const fw_targets targets = {x,
                                    spanwise ? z : &mid_span,
                                    patch->nx + 2 * FW_GHOSTS,
                                    spanwise ? patch->nz + 2 * FW_GHOSTS : 1,
                                    fw_row(&level->field[field], 0, -FW_GHOSTS) - FW_GHOSTS,
                                    patch->stride,
                                    false};
        FW_TRY(fw_resample(&file->reader, &file->variable[field], record, &targets, error));
    }
    level->record = record;
    return FW_OK;
}

fw_status fw_gas_file_seek(fw_gas_file *file, double t, const double *x, const double *z,
                           fw_error *error) {
    const fw_axis *time = &file->reader.axis[FW_ALONG_TIME];
    if (time->count == 1)
        return load(file, &file->before, 0, x, z, error);
    const double period = file->c->gas.period, first = time->at[0];
    if (!isnan(period))
        t -= period * floor((t - first) / period);
    const bool wraps = !isnan(period) && t > time->at[time->count - 1];
    const int before = wraps ? time->count - 1 : fw_interval_of(time->at, time->count, t),
              after = wraps ? 0 : before + 1;
    const double start = time->at[before], end = wraps ? first + period : time->at[after];
    file->share = fmin(1, fmax(0, (t - start) / (end - start)));
    if (file->after.record == before) {
        const fw_gas_level spare = file->before;
        file->before = file->after;
        file->after = spare;
    }
    FW_TRY(load(file, &file->before, before, x, z, error));
    return load(file, &file->after, after, x, z, error);
}

void fw_gas_file_row(const fw_gas_file *file, int field, int j, double *values) {
    const double *before = fw_row(&file->before.field[field], 0, j) - FW_GHOSTS;
    const double *after = file->uses[field] & FW_USES_T
                              ? fw_row(&file->after.field[field], 0, j) - FW_GHOSTS
                              : before;
    const double share = file->share;
    for (int i = 0; i < file->patch->nx + 2 * FW_GHOSTS; i++)
        values[i] = before[i] + share * (after[i] - before[i]);
}

double fw_gas_file_interval(const fw_gas_file *file) {
    const fw_axis *time = &file->reader.axis[FW_ALONG_TIME];
    double shortest = INFINITY;
    for (int k = 1; k < time->count; k++)
        shortest = fmin(shortest, time->at[k] - time->at[k - 1]);
    return shortest;
}
