#include "gas/file.h"

#include <math.h>

#include "model/timeline.h"

fw_status fw_gas_file_open(fw_gas_file *file, const fw_case *setup, const fw_patch *patch,
                           fw_error *error) {
    *file = (fw_gas_file){.patch = patch};
    FW_TRY(fw_input_open(&file->input, setup, FW_GAS_INPUT, error));
    for (int field = 0; field < FW_GAS_FIELDS; field++) {
        if (!file->input.present[field])
            continue;
        const fw_axis *axis = file->input.field[field].axis;
        const bool spanwise = axis[FW_ALONG_Z].count > 1 && fw_is_3d(&setup->grid),
                   unsteady = axis[FW_ALONG_TIME].count > 1;
        file->uses[field] = (spanwise ? FW_USES_Z : 0) | (unsteady ? FW_USES_T : 0);
        file->before[field].record = file->after[field].record = -1;
        FW_TRY(fw_fields_allocate(&file->before[field].values, patch, 1, !spanwise, error));
        FW_TRY(unsteady ? fw_fields_allocate(&file->after[field].values, patch, 1, !spanwise, error)
                        : FW_OK);
    }
    return FW_OK;
}

void fw_gas_file_close(fw_gas_file *file) {
    fw_input_close(&file->input);
    for (int field = 0; field < FW_GAS_FIELDS; field++) {
        fw_fields_free(&file->before[field].values);
        fw_fields_free(&file->after[field].values);
    }
}

static fw_timeline timeline_of(const fw_gas_file *file, int field) {
    const fw_axis *time = &file->input.field[field].axis[FW_ALONG_TIME];
    return (fw_timeline){time->at, time->count, file->input.setup->gas.period};
}

static fw_status load(fw_gas_file *file, int field, fw_gas_level *level, int record,
                      const fw_gas_points *points, fw_error *error) {
    static const double mid_span = NAN;
    if (level->record == record)
        return FW_OK;
    const fw_patch *patch = file->patch;
    const bool spanwise = file->uses[field] & FW_USES_Z;
    const fw_extension extension = fw_input_extension(&file->input, field);
    const fw_targets targets = {points->x,
                                spanwise ? points->z : &mid_span,
                                patch->nx + 2 * FW_GHOSTS,
                                spanwise ? patch->nz + 2 * FW_GHOSTS : 1,
                                fw_row(&level->values, 0, -FW_GHOSTS) - FW_GHOSTS,
                                patch->stride};
    level->record = -1;
    FW_TRY(fw_resample(&file->input.field[field], &extension, record, &targets, error));
    level->record = record;
    return FW_OK;
}

fw_status fw_gas_file_row(fw_gas_file *file, int field, const fw_gas_points *points, int j,
                          double t, double *values, fw_error *error) {
    const fw_timeline line = timeline_of(file, field);
    const fw_between now = fw_timeline_at(&line, t);
    fw_gas_level *before = &file->before[field],
                 *after = line.count > 1 ? &file->after[field] : before;
    if (after->record == now.before && before->record != now.before) {
        const fw_gas_level spare = *before;
        *before = *after;
        *after = spare;
    }
    FW_TRY(load(file, field, before, now.before, points, error));
    FW_TRY(load(file, field, after, now.after, points, error));
    const double *start = fw_row(&before->values, 0, j) - FW_GHOSTS,
                 *end = fw_row(&after->values, 0, j) - FW_GHOSTS;
    for (int i = 0; i < file->patch->nx + 2 * FW_GHOSTS; i++)
        values[i] = start[i] + now.share * (end[i] - start[i]);
    return FW_OK;
}

double fw_gas_file_landing(const fw_gas_file *file, double t) {
    double landing = INFINITY;
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        if (file->input.present[field]) {
            const fw_timeline line = timeline_of(file, field);
            landing = fmin(landing, fw_timeline_landing(&line, t));
        }
    return landing;
}
